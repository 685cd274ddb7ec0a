package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

var release = flag.Bool("release", false, "add all that is offered now to testdata/released.txt")

// An offer is all that scripts and programs may depend on, a line for each thing.
type offer map[string]bool

func (o offer) add(format string, args ...any) { o[fmt.Sprintf(format, args...)] = true }

func TestNothingReleasedIsGone(t *testing.T) {
	t.Parallel()
	const list = "testdata/released.txt"
	offered := offer{}
	offered.addCommand(newApp(nil, nil, nil).rootCommand())
	offered.addResults(t)
	for _, dir := range []string{"frame", "encoder", "simulator", "tui", "device", "device/link", "device/receiver", "device/typed"} {
		offered.addPackage(t, dir)
	}
	text, err := os.ReadFile(list)
	released := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range released {
		if !offered[line] {
			t.Errorf("this was released, and is gone: %s", line)
		}
	}
	if *release {
		for line := range offered {
			released = append(released, line)
		}
		slices.Sort(released)
		err = os.WriteFile(list, []byte(strings.Join(slices.Compact(released), "\n")+"\n"), 0o644)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func (o offer) addCommand(cmd *cobra.Command) {
	for _, name := range append(cmd.Aliases, cmd.Name()) {
		o.add("command %s, as %s", cmd.CommandPath(), name)
	}
	cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
		o.add("flag %s --%s%s", cmd.CommandPath(), f.Name, map[bool]string{true: " VALUE"}[f.NoOptDefVal == ""])
		if f.Shorthand != "" {
			o.add("flag %s -%s, for --%s", cmd.CommandPath(), f.Shorthand, f.Name)
		}
	})
	for _, child := range cmd.Commands() {
		o.addCommand(child)
	}
}

// addResults runs commands in one data folder, and adds their exit codes and the keys and types of their JSON.
func (o offer) addResults(t *testing.T) {
	const (
		burst    = "typed:FFFED0D6E6202820000C29FF51041775302D"
		ownBurst = "typed:FFFED096E3A05ED97FDFFEA4043783E0F66C" // N123AB's
	)
	data := t.TempDir()
	blank := beaconbench(t.Context(), data, "checklists", "us-91.207").stdout
	answers := regexp.MustCompile(`(?m)= *$`).ReplaceAllString(blank, "= pass")
	if err := os.WriteFile(filepath.Join(data, "answers.txt"), []byte(answers), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(data, "list.csv"), []byte("mark,rules,owner,hex id,kind\n4X-NIV,IL,A,B58642B7626B2F1,fixed\nSE-LFV,SE,B,,survival\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(`decode FFFED08E3301E240298056CF99F61503780B
decode 8BB840055BE3F83E07FFC1F2AF5C6DB8AA47FFF003FFFFFFE508CA2B781BE79
decode 12
encode --rules IL --address 738542 --gps
encode --rules RU --mark RA-960123
program --rules IL --mark 4X-NIV --programmer sim --yes --owner A --beacon-serial 1 --battery-expiry 2035-01 --power 37dBm
program --rules IL --mark 4X-NIV --programmer sim --yes --fault wrong-id
program --rules IL --mark 4X-NIV --programmer sim --yes --bursts 0
verify --expect ADCC40504000185 --battery-expiry 2035-01 --owner A --beacon-serial 2 --tester ` + burst + `
verify --expect ADCC40504000185 --tester log:DATA/list.csv --bursts 2
erase --programmer sim --yes
listen --tester sim --count 1
records list
records show 1
records due
records correct 1 --owner B --why misspelt
records void 2 --why wrong
records export -o DATA/all.jsonl
records import DATA/all.jsonl
records check
records check DATA/list.csv
fleet plan DATA/list.csv
fleet audit DATA/list.csv
fleet list DATA/list.csv
form
form registration --id B58642B7626B2F1
rules
rules SE
rules SE --mass 1200
checklists
encode --from 97142CC1887FDFFFCA3D3583E0FAA8 --country 710
inspect --mark N123AB --owner A --phone 1 --aircraft-type C172 --beacon-model M --beacon-serial 3 --battery-expiry 2035-01 --registered 2DC740BDB2FFBFF --checklist us-91.207 --answers DATA/answers.txt --tester ` + ownBurst + `
inspect --mark N123AB --tester ` + ownBurst + `
inspect --mark N124AB --tester ` + ownBurst + `
inspect --mark N123AB --tester ` + burst + `
inspect --tester ` + ownBurst + `
battery --mark N123AB --battery-expiry 2036-01 --tester ` + ownBurst + `
battery --mark N123AB --tester ` + ownBurst + `
records show 9
records due --within 9000
form logbook-entry --record 9
verify --expect ADCC40504000185 --beacon-serial 4 --tester ` + burst + `
records salvage -o DATA/rescued.jsonl`) {
		line = strings.TrimSpace(line)
		args := strings.Fields(line)
		for i := range args {
			args[i] = strings.Replace(args[i], "DATA", data, 1)
		}
		got := beaconbench(t.Context(), data, append(args, "--json")...)
		o.add("exit %d from %s", got.code, line)
		for object := range strings.Lines(got.stdout) {
			var value any
			if err := json.Unmarshal([]byte(object), &value); err != nil {
				t.Fatalf("%s: %v", line, err)
			}
			name := args[0]
			if name == "records" || name == "fleet" {
				name += " " + args[1]
			}
			o.addKeys("json "+name+" ", value)
			for _, c := range decodeJSON[struct{ Checks []checkJSON }](t, object).Checks {
				o.add("check %s, named %s", c.ID, c.Name)
			}
		}
	}
}

func (o offer) addKeys(path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, v := range value {
			if !strings.Contains(key, ":") { // not a key's fingerprint
				o.addKeys(path+"."+key, v)
			}
		}
	case []any:
		o.add("%s[]", path)
		for _, v := range value {
			o.addKeys(path+"[]", v)
		}
	default:
		o.add("%s %T", path, value)
	}
}

// addPackage adds a package's exported names with their types. An interface is
// one line, since a new method would break those who implement it.
func (o offer) addPackage(t *testing.T, dir string) {
	paths, _ := filepath.Glob("../../" + dir + "/*.go")
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		ast.FileExports(file)
		ast.Inspect(file, func(node ast.Node) bool {
			switch n := node.(type) {
			case *ast.FuncDecl:
				if receiver := typesOf(n.Recv); receiver == "" || ast.IsExported(strings.TrimPrefix(receiver, "*")) {
					o.add("go %s: func (%s) %s(%s) %s", dir, receiver, n.Name, typesOf(n.Type.Params), typesOf(n.Type.Results))
				}
			case *ast.ValueSpec:
				for _, name := range n.Names {
					o.add("go %s: value %s", dir, name)
				}
			case *ast.TypeSpec:
				s, ok := n.Type.(*ast.StructType)
				if !ok {
					o.add("go %s: type %s %s", dir, n.Name, types.ExprString(n.Type))
					break
				}
				o.add("go %s: type %s struct", dir, n.Name)
				for _, f := range s.Fields.List {
					for _, name := range f.Names {
						o.add("go %s: field %s.%s %s", dir, n.Name, name, types.ExprString(f.Type))
					}
				}
			default:
				return true
			}
			return false
		})
	}
}

func typesOf(list *ast.FieldList) string {
	var all []string
	for i := 0; list != nil && i < len(list.List); i++ {
		all = append(all, slices.Repeat([]string{types.ExprString(list.List[i].Type)}, max(len(list.List[i].Names), 1))...)
	}
	return strings.Join(all, ", ")
}
