package manual

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/yuin/goldmark/ast"
)

const fence = "```"

func small() *handler {
	file := func(lines ...string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(strings.Join(lines, "\n"))} }
	return newHandler(fstest.MapFS{
		"README.md": file("# The manual", "See [fits](fits.md).", "## Guides", "| Page | Tells |", "|---|---|",
			"| [Shims](shims.md) | Of [fits](fits.md) too |", "", "## Reference", "| Page | Holds |", "|---|---|", "| [Fits](fits.md) | Tables |"),
		"shims.md": file("# Shims", "A shim closes the assemblies. [Grades](fits.md#grades), [below](#a-set), [all](README.md), [ISO](https://iso.org/a.md).", "",
			"[The model](../examples/gap.yaml), [all models](../examples/), [the unit](../deploy/a.service), [compose.yml](../compose.yml).", "",
			"![A shim](pictures/shim.svg)", "", "<script>alert(1)</script>", "", "## A set", "Each has its grade.", "",
			fence+"yaml title=gap.yaml", "a: <b>", fence, fence+"console", "$ tolchain check", "PASS", fence),
		"fits.md":           file("# Fits", "## Grades", "| Grade | Cp |", "|---|--:|", "| IT7 | Посадка с зазором |", "", "## Capability", "Cpk & <more>"),
		"pictures/shim.svg": file("<svg/>"),
	}, fstest.MapFS{"gap.yaml": file("tolchain: 1"), "gap.csv": file("a,b")})
}

func get(t *testing.T, h http.Handler, target string, header ...string) *httptest.ResponseRecorder {
	t.Helper()
	request, answer := httptest.NewRequestWithContext(t.Context(), http.MethodGet, target, nil), httptest.NewRecorder()
	for pair := range slices.Chunk(header, 2) {
		request.Header.Set(pair[0], pair[1])
	}
	h.ServeHTTP(answer, request)
	return answer
}

func TestWhatAPageHolds(t *testing.T) {
	body := get(t, small(), "/manual/shims").Body.String() + get(t, small(), "/manual/fits").Body.String()
	for name, want := range map[string]string{
		"its title":                      "<title>Shims · tolchain manual</title>",
		"an anchor":                      `<h2 id="a-set">`,
		"a link to a heading elsewhere":  `<a href="/manual/fits#grades">Grades</a>`,
		"a link to its own heading":      `<a href="#a-set">below</a>`,
		"a link to the contents":         `<a href="/manual/">all</a>`,
		"a link to another site":         `<a href="https://iso.org/a.md">`,
		"a link to an example":           `<a href="/manual/examples/gap.yaml">`,
		"a link to all examples":         `<a href="/manual/examples">all models</a>`,
		"the path of a source file":      ", the unit (deploy/a.service in the source code), compose.yml (in the source code).",
		"a picture that opens":           `<a href="/manual/pictures/shim.svg"><img src="/manual/pictures/shim.svg" alt="A shim"></a>`,
		"code under its file's name":     `<figcaption>gap.yaml</figcaption><pre tabindex="0"><code>a: &lt;b&gt;`,
		"a command and its output":       "<kbd>tolchain check</kbd>\nPASS",
		"a column that is aligned":       `<th align="right">Cp</th>`,
		"itself, marked in an open list": "<details open>\n    <summary>Guides</summary>\n    <a href=\"/manual/shims\" aria-current=\"page\">",
		"its headings in the list":       `<li><a href="#a-set">A set</a></li>`,
		"the next page":                  `<a rel="next" href="/manual/fits">`,
		"the previous page":              `<a rel="prev" href="/manual/shims">`,
	} {
		if !strings.Contains(body, want) {
			t.Errorf("%s is missing: %s", name, want)
		}
	}
	for _, unwanted := range []string{"<script", "style=", "<more>"} {
		if strings.Contains(body, unwanted) {
			t.Errorf("a page has %s", unwanted)
		}
	}
}

func TestAnswers(t *testing.T) {
	for _, c := range []struct {
		name, target  string
		status        int
		header, value string
		text          string
	}{
		{"the contents", "", 200, "Content-Type", "text/html; charset=utf-8", "<h1 id=\"the-manual\">"},
		{"a page by its file's name", "fits.md", 302, "Location", "/manual/fits", ""},
		{"a page as a folder", "fits/", 302, "Location", "/manual/fits", ""},
		{"a picture", "pictures/shim.svg", 200, "Content-Type", "image/svg+xml", "<svg/>"},
		{"a picture may have styles", "pictures/shim.svg", 200, "Content-Security-Policy", picturePolicy, ""},
		{"a model is shown", "examples/gap.yaml", 200, "Content-Disposition", "inline; filename=gap.yaml", "tolchain: 1"},
		{"a sheet is saved", "examples/gap.csv", 200, "Content-Disposition", "attachment; filename=gap.csv", "a,b"},
		{"the list of examples", "examples", 200, "", "", `download="gap.csv"`},
		{"an unknown page", "gears", 404, "", "", "<h1>No such page</h1>"},
		{"an unknown picture", "pictures/gear.svg", 404, "", "", "No such page"},
		{"the folder of pictures", "pictures/", 404, "", "", "No such page"},
		{"a path that leaves its folder", "pictures/../pictures/shim.svg", 404, "", "", "No such page"},
		{"a query stays text", "?q=" + url.QueryEscape(`"><b>`), 200, "", "", "matches “&#34;&gt;&lt;b&gt;”"},
		{"a query with no words", "?q=%2B%FF", 200, "", "", "No section has"},
		{"a long query is cut", "?q=" + strings.Repeat("z", 5000), 200, "", "", "“" + strings.Repeat("z", longestQuery) + "”"},
		{"a match is marked", "?q=cpk", 200, "", "", "<mark>Cpk</mark>"},
	} {
		t.Run(c.name, func(t *testing.T) {
			answer := get(t, small(), Path+c.target)
			if answer.Code != c.status {
				t.Errorf("the status is %d, want %d", answer.Code, c.status)
			}
			if got := answer.Header().Get(c.header); got != c.value {
				t.Errorf("%s is %q, want %q", c.header, got, c.value)
			}
			if !strings.Contains(answer.Body.String(), c.text) {
				t.Errorf("%q is not in %s", c.text, answer.Body)
			}
		})
	}
}

func TestAReaderOfRussianIsToldOfTheGlossary(t *testing.T) {
	for _, c := range []struct {
		name, query, accepted string
		told                  bool
	}{
		{"a Russian browser", "", "ru-RU,ru;q=0.9,en;q=0.8", true},
		{"an English browser", "", "en-GB,ru;q=0.5", false},
		{"the app in Russian", "?lang=ru", "en", true},
		{"the app in English", "?lang=en", "ru", false},
	} {
		body := get(t, small(), "/manual/fits"+c.query, "Accept-Language", c.accepted).Body.String()
		if told := strings.Contains(body, `по-английски. <a href="/manual/glossary">`); told != c.told {
			t.Errorf("%s: told is %v, want %v", c.name, told, c.told)
		}
	}
}

func TestAnchorsFollowTheRuleOfGitHub(t *testing.T) {
	d := parse([]byte("# Comments, and what needs you\n## GD&amp;T: `worst_case` in 1-D\n## A [link](a.md) / *two*\n## Допуск ±0.1\n## Keys\n## Keys\n## Keys 1"))
	var got []string
	for heading := range nodes[*ast.Heading](d.root) {
		got = append(got, anchorOf(heading))
	}
	want := []string{"comments-and-what-needs-you", "gdt-worst_case-in-1-d", "a-link--two", "допуск-01", "keys", "keys-1", "keys-1-1"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSearch(t *testing.T) {
	m, err := small().manual()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		name, query string
		want        []string
	}{
		{"a heading comes before the text", "grade", []string{"fits#grades", "shims", "shims#a-set"}},
		{"every word must be there", "grade IT7", []string{"fits#grades"}},
		{"another form of an English word", "Assembly", []string{"shims"}},
		{"another form of a Russian word", "зазоры", []string{"fits#grades"}},
		{"a short word is no start of a longer one", "sh", nil},
		{"code is searched", "tolchain check", []string{"shims#a-set"}},
	} {
		var got []string
		hits, _ := m.search(c.query)
		for _, found := range hits {
			got = append(got, strings.TrimPrefix(found.URL, Path))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestASectionThatTheQueryNamesIsQuotedFromItsStart(t *testing.T) {
	definition, aside := newBlock("The datum floats in its hole."), newBlock("This plate has a datum shift.")
	for heading, want := range map[string]block{"Datum shift": definition, "Plates": aside} {
		section := passage{heading: newBlock(heading), blocks: []block{definition, aside}}
		if _, got := section.score(termsOf("datum shifts")); got.text != want.text {
			t.Errorf("under %q: got %q, want %q", heading, got.text, want.text)
		}
	}
}

func TestAnExcerptIsCutAroundItsMatch(t *testing.T) {
	got := excerpt(strings.Repeat("a ", 50)+"Shims"+strings.Repeat(" b", 50), termsOf("shim"))
	want := []run{{Text: "… "}, {Text: strings.Repeat("a ", 8)}, {"Shims", true}, {Text: strings.Repeat(" b", 27) + " …"}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
