package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// eachSourceFile visits every Go file of the module but its tests, with its folder.
func eachSourceFile(t *testing.T, visit func(dir string, file *ast.File)) {
	t.Helper()
	const root = "../.."
	err := fs.WalkDir(os.DirFS(root), ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(root, path), nil, parser.SkipObjectResolution)
		if err == nil {
			visit(filepath.ToSlash(filepath.Dir(path)), file)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

// partOf returns the name that the picture gives to the part which holds a package.
func partOf(dir string) string {
	if strings.HasPrefix(dir, "device/") {
		return "device/*"
	}
	part, _, _ := strings.Cut(strings.TrimPrefix(dir, "internal/"), "/")
	return part
}

func TestThePictureOfThePartsIsTrue(t *testing.T) {
	page, err := os.ReadFile("../../docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	rows := map[string]int{}
	for row, line := range regexp.MustCompile(`(?m)^    (.+) \| `).FindAllSubmatch(page, -1) {
		for part := range strings.FieldsSeq(string(line[1])) {
			rows[part] = row + 1
		}
	}
	eachSourceFile(t, func(dir string, file *ast.File) {
		from := partOf(dir)
		if rows[from] == 0 {
			t.Errorf("%s is not in the picture", dir)
		}
		for _, spec := range file.Imports {
			path, own := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "beaconbench/")
			if to := partOf(path); own && to != from && rows[to] <= rows[from] {
				t.Errorf("%s imports %s, which the picture does not have beneath it", dir, path)
			}
		}
	})
}

func addFlagNames(names map[string]bool, cmd *cobra.Command) {
	cmd.LocalFlags().VisitAll(func(f *pflag.Flag) { names[f.Name] = true })
	for _, child := range cmd.Commands() {
		addFlagNames(names, child)
	}
}

// A mention is only worded if it names a real field, and if its format goes to package prose.
func TestEveryMentionCanBeWorded(t *testing.T) {
	flags := map[string]bool{}
	addFlagNames(flags, newApp(nil, nil, nil).rootCommand())
	mention := regexp.MustCompile(`‹([^ ›]*)`)
	eachSourceFile(t, func(dir string, file *ast.File) {
		if dir == "internal/text/prose" {
			return
		}
		ast.PreorderStack(file, nil, func(node ast.Node, stack []ast.Node) bool {
			literal, ok := node.(*ast.BasicLit)
			if !ok || literal.Kind != token.STRING {
				return true
			}
			text, _ := strconv.Unquote(literal.Value)
			for _, found := range mention.FindAllStringSubmatch(text, -1) {
				if !flags[found[1]] {
					t.Errorf("%s mentions %q, which is no field", dir, found[1])
				}
				if makesPlainError(stack) {
					t.Errorf("%s must use prose.Errorf for %q", dir, text)
				}
			}
			return true
		})
	})
}

// makesPlainError reports whether the innermost call is of fmt.Errorf or errors.New.
func makesPlainError(stack []ast.Node) bool {
	for _, node := range slices.Backward(stack) {
		if call, ok := node.(*ast.CallExpr); ok {
			name := types.ExprString(call.Fun)
			return name == "fmt.Errorf" || name == "errors.New"
		}
	}
	return false
}
