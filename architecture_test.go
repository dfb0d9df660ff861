package qmax_test

import (
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/qmax-solver/qmax/internal/testkit"
)

const module = "github.com/qmax-solver/qmax"

// packages returns the module's packages by their folders.
func packages(t *testing.T) map[string]*build.Package {
	t.Helper()
	found := map[string]*build.Package{}
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		_, notModule := os.Stat(filepath.Join(path, "go.mod"))
		if path != "." && (notModule == nil || entry.Name() == "testdata" || strings.HasPrefix(entry.Name(), ".")) {
			return filepath.SkipDir
		}
		if p, noGo := build.ImportDir(path, 0); noGo == nil {
			found[filepath.ToSlash(path)] = p
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestImportsPointDownTheTable(t *testing.T) {
	page, err := os.ReadFile("docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(page), "| packages | job |")
	table, _, _ = strings.Cut(table, "\n\n")
	rows := map[string]int{}
	for row, line := range strings.Split(table, "\n")[1:] {
		for _, name := range regexp.MustCompile("`(.*?)`").FindAllStringSubmatch(strings.Split(line, "|")[1], -1) {
			rows[name[1]] = row
		}
	}
	// A package's own internal packages belong to it.
	owner := func(folder string) string { return strings.Split(folder, "/internal/")[0] }
	for folder, p := range packages(t) {
		if rows[owner(folder)] == 0 {
			t.Errorf("%s is not in the table of docs/architecture.md", folder)
		}
		for _, path := range p.Imports {
			imported, ours := strings.CutPrefix(path+"/", module+"/")
			imported = owner(filepath.ToSlash(filepath.Clean(imported)))
			if ours && imported != owner(folder) && rows[imported] <= rows[owner(folder)] {
				t.Errorf("%s imports %s, which is not below it", folder, imported)
			}
			if trusted := []string{"certificate", "internal/checker", "network"}; slices.Contains(trusted[:2], folder) &&
				!slices.Contains(trusted, imported) && strings.Contains(path, ".") {
				t.Errorf("%s is trusted, but imports %s", folder, imported)
			}
		}
	}
}

func TestPublicAPIIsTheRecordedOne(t *testing.T) {
	var lines []string
	for folder, p := range packages(t) {
		if p.Name == "main" || slices.Contains(strings.Split(folder, "/"), "internal") {
			continue
		}
		for _, name := range p.GoFiles {
			file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(folder, name), nil, 0)
			if err != nil {
				t.Fatal(err)
			}
			for _, declaration := range file.Decls {
				for _, line := range exported(declaration) {
					lines = append(lines, p.Name+": "+line)
				}
			}
		}
	}
	testkit.RequireRecord(t, "testdata/api.txt", lines)
}

// exported describes what a declaration offers to other packages, a name a line.
func exported(declaration ast.Decl) (lines []string) {
	switch d := declaration.(type) {
	case *ast.FuncDecl:
		receiver := ""
		if d.Recv != nil {
			receiver = types.ExprString(d.Recv.List[0].Type) + "."
		}
		if d.Name.IsExported() && (receiver == "" || ast.IsExported(strings.TrimPrefix(receiver, "*"))) {
			lines = append(lines, "func "+receiver+d.Name.Name+strings.TrimPrefix(types.ExprString(d.Type), "func"))
		}
	case *ast.GenDecl:
		for _, spec := range d.Specs {
			switch s := spec.(type) {
			case *ast.TypeSpec:
				lines = append(lines, exportedType(s)...)
			case *ast.ValueSpec:
				for k, name := range s.Names {
					if !name.IsExported() {
						continue
					}
					lines = append(lines, d.Tok.String()+" "+name.Name)
					if d.Tok == token.CONST && k < len(s.Values) {
						lines[len(lines)-1] += " = " + types.ExprString(s.Values[k])
					}
				}
			}
		}
	}
	return lines
}

func exportedType(s *ast.TypeSpec) []string {
	if !s.Name.IsExported() {
		return nil
	}
	var lines []string
	var members *ast.FieldList
	switch kind := s.Type.(type) {
	case *ast.StructType:
		lines, members = []string{"type " + s.Name.Name + " struct"}, kind.Fields
	case *ast.InterfaceType:
		lines, members = []string{"type " + s.Name.Name + " interface"}, kind.Methods
	default:
		return []string{"type " + s.Name.Name + " " + types.ExprString(s.Type)}
	}
	for _, member := range members.List {
		if member.Names == nil {
			lines = append(lines, "type "+s.Name.Name+" embeds "+types.ExprString(member.Type))
		}
		for _, name := range member.Names {
			if name.IsExported() {
				lines = append(lines, "type "+s.Name.Name+"."+name.Name+" "+types.ExprString(member.Type))
			}
		}
	}
	return lines
}
