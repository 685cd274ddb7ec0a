package bench

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"beaconbench/device"
	"beaconbench/encoder"
	"beaconbench/frame"
)

// fullOrders give, for each protocol, everything that an order can say of it.
var fullOrders = []string{
	"protocol=aviation-user mark=F-GKXA unit=2 gps=no",
	"protocol=aviation-user mark=F-GKXA gps=yes external-position=yes",
	"protocol=maritime-user mmsi=227123456 gps=no",
	"protocol=call-sign-user call-sign=FABC12 gps=no",
	"protocol=serial-user-elt serial=7 tac=105 gps=yes external-position=no",
	"protocol=serial-user-address address=391234 gps=no",
	"protocol=serial-user-operator operator=AFR serial=9 gps=no",
	"protocol=serial-user-epirb-float-free kind=epirb serial=7 gps=no",
	"protocol=serial-user-epirb kind=epirb serial=7 gps=no",
	"protocol=serial-user-plb kind=plb serial=7 gps=no",
	"protocol=test-user test=yes serial=7 gps=no",
	"protocol=national-user serial=7 gps=no",
	"protocol=orbitography serial=7",
	"protocol=standard-address address=391234 external-position=yes short=no",
	"protocol=standard-operator operator=AFR serial=9 external-position=no short=no",
	"protocol=standard-elt serial=7 tac=105 external-position=no short=no",
	"protocol=standard-epirb kind=epirb serial=7 tac=105 external-position=no short=no",
	"protocol=standard-plb kind=plb serial=7 tac=105 external-position=no short=no",
	"protocol=standard-mmsi mmsi=227123456 external-position=no short=no",
	"protocol=standard-ship-security mmsi=227123456 homer=none external-position=no short=no",
	"protocol=standard-test test=yes serial=7 external-position=no short=no",
	"protocol=national-elt serial=7 external-position=no short=no",
	"protocol=national-epirb kind=epirb serial=7 external-position=no short=no",
	"protocol=national-plb kind=plb serial=7 external-position=no short=no",
	"protocol=national-test test=yes serial=7 external-position=no short=no",
	"protocol=rls rls=yes serial=7 tac=2105 external-position=no",
	"protocol=elt-dt distress-tracking=yes address=391234 operator=AFR",
	"protocol=second-generation kind=fixed tac=14001 serial=5 address=391234 operator=AFR rls=no distress-tracking=no",
	"protocol=second-generation kind=fixed tac=14001 serial=5 mark=F-GKXA rls=no distress-tracking=yes",
	"protocol=second-generation kind=survival tac=14001 serial=5 operator=AFR operator-serial=3 rls=no distress-tracking=no",
	"protocol=second-generation kind=epirb tac=12001 serial=5 mmsi=227123456 ais=974001362 rls=yes",
}

// notCompared are the members of a Code that no order gives, and the check that heeds each.
var notCompared = map[string]string{"ManualOnly": "Beacon's own report", "Cancellation": "Message form"}

// resealed flips bits of a self-test, and makes its BCH fields good again with
// the generator polynomials of C/S T.001 Annex B and T.018 Appendix B.
func resealed(t *testing.T, m frame.Message, flips []int) frame.Message {
	t.Helper()
	var bits []byte
	for _, f := range m.Fields() {
		bits = append(bits, f.Binary...)
	}
	for _, n := range flips {
		bits[n-1] ^= 1
	}
	seal := func(from, to int, generator string) {
		rest := append(slices.Clone(bits[from-1:to]), strings.Repeat("0", len(generator)-1)...)
		for i := range to - from + 1 {
			if rest[i] == '1' {
				for j := range generator {
					rest[i+j] ^= generator[j] & 1
				}
			}
		}
		copy(bits[to:], rest[to-from+1:])
	}
	if isSecondGeneration(m) {
		seal(1, 202, "1110001111110101110000101110111110011110010010111")
		bits = append([]byte("10"), bits...)
	} else if seal(25, 85, "1001101101100111100011"); len(bits) == 144 {
		seal(107, 132, "1010100111001")
	}
	n, _ := new(big.Int).SetString(string(bits), 2)
	return message(t, fmt.Sprintf("%0*X", len(bits)/4, n))
}

func TestChangingAnOrderedFieldNeverPasses(t *testing.T) {
	random := rand.New(rand.NewPCG(406, 11))
	book := encoder.NewRulebook("")
	covered, changed := map[frame.Protocol]bool{}, map[string]bool{}
	for _, order := range fullOrders {
		facts := Facts{encoder.Country: "227", encoder.Homer: "121.5"}
		for pair := range strings.FieldsSeq(order) {
			item, text, _ := strings.Cut(pair, "=")
			facts[encoder.Item(item)] = text
		}
		request, err := facts.Request()
		plan, refused := book.Plan(request)
		if err != nil || refused != nil {
			t.Fatalf("%s: %v %v", order, err, refused)
		}
		covered[plan.Message.Protocol()] = true
		judge := func(m frame.Message) Record { return verify(t, Job{Plan: plan}, nil, device.Burst{Message: m}) }
		good := plan.Message.WithSync(frame.SyncSelfTest)
		if r := judge(resealed(t, good, nil)); r.Verdict != Pass {
			t.Fatalf("%s: the ordered message gives %s: %v", order, r.Verdict, r.Checks)
		}
		for _, f := range good.Fields() {
			for range min(f.To-f.From+1, 6) {
				flips := []int{f.From + random.IntN(f.To-f.From+1)}
				if other := f.From + random.IntN(f.To-f.From+1); other != flips[0] {
					flips = append(flips, other)
				}
				m := resealed(t, good, flips)
				members := differingMembers(good.Code(), m.Code())
				for _, name := range members {
					changed[name] = true
				}
				if ordered := slices.ContainsFunc(members, func(name string) bool { return notCompared[name] == "" }); ordered && judge(m).Verdict == Pass {
					t.Errorf("%s: %s passes, with bits %v of %s changed", order, m, flips, f.Name)
				}
			}
		}
	}
	// Bits 26 and 37-43 select a first-generation protocol.
	for n := range 256 {
		flips := slices.DeleteFunc([]int{26, 37, 38, 39, 40, 41, 42, 43}, func(bit int) bool { return n>>(max(bit, 36)-36)&1 == 0 })
		if p := resealed(t, message(t, published), flips).Protocol(); !covered[p] && p != frame.Spare {
			t.Errorf("no order covers %s", p)
		}
	}
	for member := range reflect.TypeFor[frame.Code]().Fields() {
		if !changed[member.Name] && notCompared[member.Name] == "" {
			t.Errorf("no change reached Code.%s, so nothing shows that it is compared", member.Name)
		}
	}
}

// differingMembers leaves out a second-generation Format, since C/S T.018 lets a
// self-test have either default position, and that of orbitography, which no order gives.
func differingMembers(a, b frame.Code) (names []string) {
	if a.Protocol == frame.SecondGeneration || a.Protocol == frame.Orbitography {
		b.Format = a.Format
	}
	for member, value := range reflect.ValueOf(a).Fields() {
		if !value.Equal(reflect.ValueOf(b).FieldByName(member.Name)) {
			names = append(names, member.Name)
		}
	}
	return names
}
