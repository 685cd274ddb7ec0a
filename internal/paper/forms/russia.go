package forms

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/paper/layout"
)

const telegraphAddress = "113934, МОСКВА, КОСПАС"

// The lines of the telegram, as 4.10 of Russia's regulation names them.
var telegramLines = []Item{
	{Key: "elt-number", Label: "Идентификационный номер АРМ", coded: russianNumber},
	derived("protocol", "Тип протокола АРМ", russianProtocol),
	derived("country", "Код страны", func(b *Beacon) string { return strconv.Itoa(int(b.message.Country())) }),
	derived("message", "Содержание посылки АРМ", bits25To108),
	beaconModel.as("Модель АРМ"),
	aircraftType.as("Тип воздушного судна"),
	persons.as("Пассажировместимость воздушного судна"),
	mark.as("Регистрационный опознавательный знак воздушного судна"),
	owner.as("Наименование организации-владельца воздушного судна"),
	ownerAddress.as("Адрес организации-владельца воздушного судна"),
	typed("telegraph", "Телеграфные данные для связи в случае аварии"),
	phone.as("Номер телефона для связи в случае аварии"),
	typed("confirm-to", "Номер абонентского телеграфа для подтверждения").optional(),
}

var russia = &Form{
	Name: "russia", Aliases: []string{"ru", "rus", "telegram", "russia-first", "russia-telegram", "россия"},
	Title: "Телеграмма о регистрации АРМ", Summary: "Russia's registration telegram, in Russian",
	Rules: "RU", Type: frame.BeaconELT, Most: 1, heading: "Регистрация АРМ КОСПАС-САРСАТ", body: telegramSlip,
	sections: []section{{items: telegramLines}},
	notes:    []string{"Форма взята из положения 1990-х годов. Действует ли оно сейчас, не подтверждено: уточните порядок в МКВЦ."},
}

var russiaRepeat = func() *Form {
	f := *russia
	f.Name, f.Aliases = "russia-repeat", []string{"ru-repeat", "telegram-repeat", "russia-reregistration"}
	f.Title, f.Summary = "Телеграмма о перерегистрации АРМ", "The same, for an ELT that has moved to another aircraft"
	f.heading = "Перерегистрация АРМ КОСПАС-САРСАТ"
	return &f
}()

// The first is worded as in the regulation's example, and the others after its annex 1.
var russianProtocols = map[frame.Protocol]string{
	frame.SerialUserELT:      "Серийный с кодированием идентификационного номера АРМ",
	frame.SerialUserOperator: "Серийный с кодированием идентификатора эксплуатирующей компании и серийного номера",
	frame.SerialUserAddress:  "Серийный с кодированием 24-битового адреса воздушного судна",
	frame.AviationUser:       "Авиационный протокол пользователя",
}

func russianProtocol(b *Beacon) string { return russianProtocols[b.message.Protocol()] }

// russianNumber follows 4.11.1. It does not say how an address or an operator
// becomes seven digits, so those are copied from the ELT's own papers.
func russianNumber(b *Beacon) string {
	code := b.message.Code()
	if code.Protocol == frame.SerialUserELT {
		return fmt.Sprintf("%07d", code.Serial)
	}
	return code.Mark
}

// bits25To108 follows 4.11.4. An ID lacks bits 25, 107 and 108, so it gives nothing.
func bits25To108(b *Beacon) string {
	m := b.message
	if _, has := m.Position(); has {
		// Where the beacon lay during its test is no part of its registration.
		m, _ = frame.Encode(m.Code())
	}
	if m.IDOnly() || m.ID() != b.id || m.Protocol() == frame.SecondGeneration {
		return ""
	}
	digits := m.String()
	if m.Sync() != frame.SyncUnknown {
		digits = digits[6:]
	}
	return digits[:21]
}

var russianPhone = regexp.MustCompile(`\(\d{3,5}\) \d{1,3}-\d\d-\d\d`)

// checkTelegram warns of what the registry would not take, and of line 4's limits.
func (s *Sheet) checkTelegram() {
	if number := s.Value(phone.Key); number != "" && !russianPhone.MatchString(number) {
		s.warn("line 12 should have the area code, in the form (095) 123-45-67, but is %q", number)
	}
	for _, b := range s.beacons {
		if russianProtocol(&b) == "" {
			s.warn("the protocol of %s, %s, is not one of the four that Russia allows", b.id, b.message.Protocol())
		}
		switch {
		case b.message.IDOnly():
			s.warn("line 4 needs bits 25 to 108, which an ID does not contain. Enter the whole message, the code or a record of a burst")
		case !b.seen && !b.message.Long():
			s.warn("line 4 was calculated for an ELT that activates automatically. Compare it with the ELT's documents, or fill it from a record")
		}
	}
}

// telegram returns the lines to send, as 4.11 lays them out.
func (s *Sheet) telegram() []string {
	lines := []string{telegraphAddress, s.Form.heading}
	if s.Simulated {
		lines = append([]string{"SIMULATED. ИМИТАЦИЯ, НЕ ОТПРАВЛЯТЬ"}, lines...)
	}
	for i, e := range s.Entries {
		if e.Value != "" || e.Missing() {
			lines = append(lines, fmt.Sprintf("%d %s", i+1, cmp.Or(e.Value, "[НЕ УКАЗАНО]")))
		}
	}
	return lines
}

// telegramGaps lists the lines that are missing, if any is.
func (s *Sheet) telegramGaps() string {
	var gaps strings.Builder
	for i, e := range s.Entries {
		if e.Missing() {
			fmt.Fprintf(&gaps, "\nграфа %d: %s", i+1, e.Label)
		}
	}
	if gaps.Len() == 0 {
		return ""
	}
	return "Перед отправкой заполните:" + gaps.String()
}

func telegramSlip(s *Sheet) layout.Stack {
	return layout.Stack{layout.Slip(s.telegram()), layout.Notice{Text: s.telegramGaps()}}
}
