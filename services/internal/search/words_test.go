package search

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestWords(t *testing.T) {
	for text, want := range map[string]string{
		"Front bearing_seat":  "front bearing seat",
		"Ø18H7 ⌀ 20 js6":      "18 h7 20 js6",
		"6205-2RS":            "6205 2 rs",
		"АБВГ.715412.003":     "абвг 715412 003",
		"15 +0,05/-0.12":      "15 0.05 0.12",
		"1.250 ±.005":         "1.250 0.005",
		"0.26..0.58":          "0.26 0.58",
		"bearing1 M8x1.25":    "bearing 1 m8 x1.25",
		"Съёмник Øresund":     "съемник øresund",
		"前轴承６２０５":             "前 前轴 轴 轴承 承 6205",
		"<b>&amp;</b> \x00 …": "b amp b",
	} {
		var got []string
		for _, w := range wordsOf(text, false) {
			got = append(got, w.form)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestTheFormsOfAWordShareAStem(t *testing.T) {
	seen := map[string]string{}
	for _, forms := range []string{
		"bearing bearings", "assembly assemblies", "подшипник подшипника подшипниками", "деталь детали деталей", "вал вала валом",
		"материал материала материалов", "стакан стакана стаканом", "крышка крышки крышкой", "осевой осевого", "18 18.0 18.00", "180", "h7 н7",
	} {
		words := strings.Fields(forms)
		stem := stemOf(words[0])
		for _, form := range words[1:] {
			if stemOf(form) != stem {
				t.Errorf("%s has the stem %s, and %s has %s", words[0], stem, form, stemOf(form))
			}
		}
		if seen[stem] != "" {
			t.Errorf("%s has the stem of %s", words[0], seen[stem])
		}
		seen[stem] = words[0]
	}
}

func TestAnExcerptIsCutAroundItsMatch(t *testing.T) {
	q, _ := Parse("подшипник ")
	note := strings.Repeat("слово 😀 ", 100) + "у\nподшипника " + strings.Repeat("ещё ", 100)
	h := hitOf("p", &document{Kind: Size, ID: "seat", Codes: []string{"18 H7"}, Texts: []string{note}}, q)
	var marked []string
	for _, r := range h.ExcerptRanges {
		marked = append(marked, string([]rune(h.Excerpt)[r[0]:r[1]]))
	}
	if diff := cmp.Diff([]string{"подшипника"}, marked); diff != "" {
		t.Errorf("the marked words (-want +got)\n%s", diff)
	}
	if !strings.HasPrefix(h.Excerpt, "18 H7 · …") || !strings.HasSuffix(h.Excerpt, "ещё…") || len([]rune(h.Excerpt)) > excerptLength+10 {
		t.Errorf("the excerpt is %q", h.Excerpt)
	}
}

func FuzzATextIsFoundByItsWords(f *testing.F) {
	for _, text := range []string{"Ø18 H7", "前轴承", ".5,.", "\xff\u0301й", "İ ǅ ﬁ", "я ю", strings.Repeat("ы", 190)} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		q, err := Parse(text)
		if err != nil || q.IsEmpty() {
			return
		}
		if h := hitOf("p", &document{Texts: present(text)}, q); len(h.ExcerptRanges) == 0 {
			t.Errorf("nothing is marked in %q", h.Excerpt)
		}
	})
}
