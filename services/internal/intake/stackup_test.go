package intake_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"tolchain/model"
	"tolchain/services/internal/intake"
	"tolchain/solver"
)

// outcome gives the worst case of a sheet, or its errors, and then its notes.
func outcome(t *testing.T, data []byte, o intake.Options) string {
	s := intake.ReadStackup(data, o)
	if len(s.Errors) > 0 {
		return fmt.Sprintf("line %d: %v", s.Errors[0].Line, s.Errors)
	}
	results, err := solver.Solve(t.Context(), s.Model, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r := results.Requirements[s.Requirement]
	return fmt.Sprintf("%g..%g %s %s\n%v", math.Round(r.WorstCase.Min*1e9)/1e9, math.Round(r.WorstCase.Max*1e9)/1e9, r.Unit, r.Verdict, s.Notes)
}

func holds(t *testing.T, name, got, want string) {
	t.Helper()
	for part := range strings.SplitSeq(want, "|") {
		if !strings.Contains(got, part) {
			t.Errorf("%s\ngot %s\nwant %s", name, got, part)
		}
	}
}

func TestMeasuredValuesAreRefusedAsAStackUpWithAHint(t *testing.T) {
	s := intake.ReadStackup([]byte("Serial,Collar (mm)\n1,50.012\n2,49.994\n3,50.003\n"), intake.Options{})
	holds(t, "the errors", fmt.Sprint(s.Errors), "has no tolerance")
	holds(t, "the notes", fmt.Sprint(s.Notes), "column A (Serial) suggests measured values")
}

// Unless it is refused, each of these is 40 +0.3/0 less 39 0/-0.1, which is from 1 to 1.4.
var layouts = [][2]string{
	{"Name,Nominal,+tol,-tol,Dir\na,40,0.3,0,+\nb,39,0,0.1,-", "1..1.4 mm"},
	{"Name,Nominal,Tol +,Tol (-),Dir\na,40,0.3,0,1\nb,39,0,-0.1,-1", "1..1.4"},
	{"PART NAME,NOMINAL SIZE (MM),UPPER DEVIATION,LOWER DEVIATION,+/-\na,40,+0.3,0,+\nb,39,0,-0.1,-", "1..1.4"},
	{"name,nominal,upper_tol,lower_tol,direction\na,40,0.3,0,add\nb,39,0,0.1,subtract", "1..1.4|read as magnitudes"},
	{"Dimension;Min;Max;Type\na;40;40,3;increasing\nb;38,9;39;decreasing", "1..1.4"},
	{"Item,Nominal,Lower,Upper,Sign\na,40,40,40.3,+\nb,39,38.9,39,-", "1..1.4"},
	{"Item,Nominal,Min,Max,Sign\na,40,0,0.3,+\nb,39,-0.1,0,-", "1..1.4|read as deviations"},
	{"#,Description,Dimension,Tolerance\n1,a,40.15,0.15\n2,b,-38.95,0.05", "1..1.4|read as ±"},
	{"Name,Nominal,Total tolerance,Sensitivity\na,80.3,0.6,1/2\nb,38.95,0.1,-1", "1..1.4|whole tolerance"},
	{"Name,Nominal,Plus,Minus\na,40,0.3,0\nb,-39,0,0.1", "1..1.4|read as a direction"},
	{"Part\tSize\na\t40 +0,3\nb\t−39 0/−0,1", "1..1.4"},
	{"Name,Nominal,Tolerance,Dir\na,Ø40,+0.3/0,+\nb,39,-0.1,-", "1..1.4|to one side"},
	{"Звено;Номинал, мм;ES, мкм;EI, мкм;Вид звена\nА1;40;300;0;ув.\nА2;39;0;-100;ум.\nАΔ;1;400;0;замыкающее", "1..1.4|closing link"},
	{"Обозначение;Размер;Отклонения;;Направление\n;;верхнее;нижнее;\nА1;40;0,3;0;+\nА2;39;0;-0,1;-", "1..1.4"},
	{"Name,Nominal,Tol,Dir\n-,mm,mm,-\na,40.15,±0.15,+\nb,38.95,+/-0.05,-", "1..1.4"},
	{"End play, rev. B\n\nName,Nominal,Tol,Dir\nSub-assembly\na,40.15,0.15,+\n\na,38.95,0.05,-\nTotal,1.2,0.2,\nRSS,,0.158,", "1..1.4|a_2|it is a total"},
	{"Name,Nominal,Tol\nTotal length,40.15,0.15\nb,-38.95,0.05\nGap,1.2,0.2\nCpk,1.33,", "1..1.4|below the total"},
	{"Name,Nominal,Tol,Dir\na,40.15,0.15,+\nb,38.95,0.05,-\nTotal,1.3,,\nRequirement,1.2,0.1,", "1..1.4 mm fail|add up to 1.2|limits of the stack"},
	{"Name,Nominal,Tol,Qty,Dir\na,40.15,0.15,1,+\nb,19.475,0.025,2,-", "1..1.4|2 links"},
	{"Name,Nominal,Tol,Dir\na,40.15,0.15,+\nb,38.95,0.05,-\n\nName,Nominal,Tol,Dir\nc,1,1,+", "1..1.4|another table"},
	{"Name,Nominal,Tol,Min,Max,Dir\na,40.15,0.15,40,40.3,+\nb,38.95,0.05,38,39,-", "line 3|give two sizes, 38.95 ±0.05 and 38.95 +0.05/-0.95"},
	{"sep=;\nName;Nominal;Tol;Dir\na;1 040,15;0,15;+\nb;1.038,95;0,05;-", "1..1.4"},
	{"All sizes in inches\nName,Nominal,Tol,Dir\na,40.15,.15,+\nb,38.95,.05,-", "1..1.4 in"},
	{"Name,Nominal,Tol,Unit,Dir\na,4.015,0.015,cm,+\nb,38.95,0.05,mm,-", "1..1.4 mm"},
	{"Name,Nominal,Tol\na,40,5%", "38..42"},

	{"Name,Nominal,ES,EI\nshaft,20,0.035,0.022", "20.022..20.035|above the nominal"},
	{"Name,Nominal,+tol,-tol\nshaft,20,0.035,0.022", "19.978..20.035"},
	{"Name,Nominal,Upper,Lower\nshaft,20,0.035,0.022", "line 2|could be below the nominal or above it"},
	{"Name,Nominal,ES,EI\na,20,0.1,0.1", "line 2|is not below the upper deviation"},
	{"Name,Nominal,+tol,-tol\na,20,0.1,-0.1\nb,20,0.035,0.022", "line 3|could be below the nominal or above it"},
	{"Name,Nominal,Tol,Dir\na,20,0.1,+\nb,-10,0.1,-", "line 3|two minus signs"},
	{"Name,Nominal,Tol,Dir\na,20,0.1,+\nb,10,0.1,", "line 3|is no direction"},
	{"Name,Nominal,Tol,Dir\na,20,0.1,+\nb,10,,-", "line 3|column C (Tol) is empty"},
	{"Name,Nominal,Tol,Dir\na,20,0.1,+\nb,#REF!,0.1,-", "line 3|#REF!"},
	{"Name,Nominal,Tol\na,20,TBD", `row 2: "TBD" in column C`},
	{"Name,Nominal,Tol\na,20,NaN", `"NaN"`},
	{"Name,Nominal,Tol\na,\"1,200\",0.5", "thousands"},
	{"Name,Nominal,Tol\na,20,0,1\nb,10,0,2", "line 2|more cells"},
	{"Name,Nominal,Tol\na,(20),0.1", "negative number or a reference"},
	{"Name,Nominal,Tol,Tol\na,20,0.2,0", "both hold tolerances"},
	{"Name,Nominal\na,20", "has no tolerance"},
	{"Name,Nominal,+tol\na,20,0.1", "no column gives the other"},
	{"Name,Nominal,Tol\n\"a,20,0.1\nb,10,0.1\nc\",5,0.1", "line 2|close its quote"},
	{"a,20,0.1", "does not say of which kind"},
	{"Who,What\nx,y", "no column is headed"},
	{"", "empty"},
}

func TestLayouts(t *testing.T) {
	for _, c := range layouts {
		holds(t, c[0], outcome(t, []byte(c[0]), intake.Options{}), c[1])
	}
}

func TestTheMappingCanBeCorrected(t *testing.T) {
	open := []byte("Name,Nominal,Upper,Lower\nshaft,20,0.035,0.022")
	holds(t, "minus", outcome(t, open, intake.Options{Columns: map[string]intake.Role{"D": "minus"}}), "19.978..20.035")
	holds(t, "lower", outcome(t, open, intake.Options{Columns: map[string]intake.Role{"lower": "lower"}}), "20.022..20.035")
	holds(t, "no role", outcome(t, open, intake.Options{Columns: map[string]intake.Role{"D": "price"}}), "cannot be read as")
	into, _ := model.Read([]byte("tolchain: 1\ndimensions: {a: 1, stack: 2}"))
	holds(t, "pasted", outcome(t, []byte("a\t2\t0.1"), intake.Options{
		Columns: map[string]intake.Role{"B": "nominal", "C": "tolerance"}, Units: "in", Limits: "48..54", Into: into,
	}), "48.26..53.34 mm pass")
}

func TestEncodings(t *testing.T) {
	const text = "Звено;Размер;Знак\r\nКорпус;40 ±0,1;+\r\n"
	cyrillic, _ := charmap.Windows1251.NewEncoder().String(text)
	wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
	for _, data := range []string{cyrillic, wide, "\uFEFF" + text, strings.ReplaceAll(text, "\n", "")} {
		if s := intake.ReadStackup([]byte(data), intake.Options{}); len(s.Errors) > 0 || s.Rows[0].ID != "Корпус" || s.Rows[0].Size != "40 ±0,1" {
			t.Errorf("%q: %+v", data, s)
		}
	}
}

func workbook(t testing.TB, format int, rows ...[]any) []byte {
	book := excelize.NewFile()
	_ = book.SetCellStr("Sheet1", "A1", "Notes")
	for _, name := range []string{"Play", "Other"} {
		_, _ = book.NewSheet(name)
		for i, row := range rows {
			_ = book.SetSheetRow(name, fmt.Sprint("B", i+3), &row)
		}
		style, _ := book.NewStyle(&excelize.Style{NumFmt: format})
		_ = book.SetCellStyle(name, "D4", "D4", style)
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func TestAWorkbookIsReadAsItWasMeant(t *testing.T) {
	const twoPlaces, perCent, date = 2, 9, 14
	head := []any{"Name", "Nominal", "Tol"}
	holds(t, "rounded", outcome(t, workbook(t, twoPlaces, head, []any{"a", 1.125, 0.004}), intake.Options{}), `1.121..1.129|only the sheet "Play"`)
	holds(t, "per cent", outcome(t, workbook(t, perCent, head, []any{"a", 200, 0.05}), intake.Options{Sheet: "other"}), "190..210")
	holds(t, "date", outcome(t, workbook(t, date, head, []any{"a", 200, 46143}), intake.Options{}), "line 4|is not a tolerance")
}

func TestALargeOrPackedFileIsRefused(t *testing.T) {
	packed := func(part []byte) []byte {
		var out bytes.Buffer
		archive := zip.NewWriter(&out)
		w, _ := archive.Create("xl/worksheets/sheet1.xml")
		_, _ = w.Write(part)
		_ = archive.Close()
		return out.Bytes()
	}
	for _, c := range []struct {
		data []byte
		want string
	}{
		{packed(make([]byte, 33<<20)), "32 MiB unpacked"},
		{packed(bytes.Repeat([]byte("<c/>"), 4e6)), "2000000 cells"},
		{packed([]byte("<worksheet><sheetData><row>")), "damaged"},
		{bytes.Repeat([]byte("1,"), 3e6), "2000000 cells"},
		{make([]byte, 33<<20), "32 MiB"},
	} {
		holds(t, c.want, outcome(t, c.data, intake.Options{}), c.want)
	}
}

func FuzzStackup(f *testing.F) {
	for _, c := range slices.AppendSeq(slices.Clip(layouts), maps.Values(structures)) {
		f.Add([]byte(c[0]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s := intake.ReadStackup(data, intake.Options{})
		if (s.Model == nil) == (len(s.Errors) == 0) {
			t.Fatalf("there is a model and an error, or neither: %+v", s)
		}
		for _, e := range s.Errors {
			if strings.HasPrefix(e.Message, "dimensions/") && strings.Contains(e.Message, "is not an id") {
				t.Fatal(e)
			}
		}
	})
}

// FuzzWorkbook changes the sheet inside a sound workbook, since a changed archive fails its checksum.
func FuzzWorkbook(f *testing.F) {
	sound := workbook(f, 9, []any{"Name", "Nominal", "Tol"}, []any{"a", 200, 0.05})
	parts, _ := zip.NewReader(bytes.NewReader(sound), int64(len(sound)))
	for i, part := range parts.File {
		if r, err := part.Open(); err == nil && part.UncompressedSize64 < 3000 {
			var text bytes.Buffer
			_, _ = text.ReadFrom(r)
			f.Add(i, text.Bytes())
		}
	}
	f.Fuzz(func(t *testing.T, changed int, text []byte) {
		var out bytes.Buffer
		archive := zip.NewWriter(&out)
		for i, part := range parts.File {
			if i != changed {
				_ = archive.Copy(part)
			} else if w, err := archive.CreateHeader(&zip.FileHeader{Name: part.Name}); err == nil {
				_, _ = w.Write(text)
			}
		}
		_ = archive.Close()
		if s := intake.ReadStackup(out.Bytes(), intake.Options{}); (s.Model == nil) == (len(s.Errors) == 0) {
			t.Fatalf("there is a model and an error, or neither: %+v", s)
		}
	})
}

func TestTheNameOfTheRequirement(t *testing.T) {
	const table = "Name,Nominal,Tolerance\na,40,0.1"
	for name, c := range map[string]struct{ sheet, typed, want string }{
		"is the title":     {"End play\n" + table, "", "End play"},
		"is what is typed": {"End play\n" + table, "Axial gap", "Axial gap"},
		"is not its id":    {"End play\n" + table, "gap", ""},
		"is not made up":   {table, "", ""},
	} {
		s := intake.ReadStackup([]byte(c.sheet), intake.Options{Name: c.typed})
		if got := s.Model.EntryName("requirements/" + s.Requirement); got != c.want {
			t.Errorf("%s: it is %q, and not %q", name, got, c.want)
		}
	}
}
