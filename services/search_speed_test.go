package services_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"tolchain/events"
	"tolchain/model"
	"tolchain/services/internal/broker"
)

// A phraseBook has the words of the projects in one language.
type phraseBook struct{ products, parts, places, features, remarks []string }

var phraseBooks = []phraseBook{
	{
		strings.Fields("Gearbox Pump Spindle Winch Compressor Actuator Clutch Valve"),
		strings.Fields("bearing shaft housing cover spacer seal gear sleeve shim bush piston stator"),
		strings.Fields("Front Rear Inner Outer Upper Lower Input Output"),
		strings.Fields("width seat bore shoulder depth length spigot step"),
		strings.Fields("the supplier cannot hold this size after hardening so we grind the bearing seat and measure each batch on the second shift"),
	},
	{
		strings.Fields("Редуктор Насос Шпиндель Лебёдка Компрессор Привод Муфта Клапан"),
		strings.Fields("подшипник вал корпус крышка проставка манжета шестерня втулка прокладка стакан поршень статор"),
		strings.Fields("Передний Задний Внутренний Наружный Верхний Нижний Входной Выходной"),
		strings.Fields("ширина посадка расточка буртик глубина длина поясок уступ"),
		strings.Fields("поставщик не выдерживает этот размер после закалки поэтому шлифуем посадку подшипника и измеряем каждую партию во вторую смену"),
	},
}

// A catalogued project has 12 parts with numbers, 120 sizes, 20 requirements, 20 edits with reasons and 10 comments.
type catalogued struct {
	phraseBook
	*rand.Rand
	number int
}

func (c catalogued) pick(words []string) string { return words[c.IntN(len(words))] }

func (c catalogued) remark() string {
	from := c.IntN(len(c.remarks) - 10)
	return fmt.Sprint(strings.Join(c.remarks[from:from+10], " "), " ECN-", c.IntN(90_000))
}

func (c catalogued) file() string {
	var text strings.Builder
	fmt.Fprintf(&text, "tolchain: 1\nname: %s %d\nnote: %s\nparts:\n", c.pick(c.products), c.number, c.remark())
	for i, part := range c.parts {
		fmt.Fprintf(&text, "  %s: {name: %s %s, number: АБВГ.%d.%03d}\n", phraseBooks[0].parts[i], c.pick(c.places), part, 700_000+c.number, i)
	}
	text.WriteString("dimensions:\n")
	for i := range 120 {
		size, note := fmt.Sprint(10+c.IntN(90), " ", c.pick([]string{"H7", "k6", "h9", "±0.1", "±0.05", "0/-0.12"})), ""
		if i < 100 && i%5 == 0 {
			size, note = "15 ±0.1", ", note: "+c.remark()
		}
		name := fmt.Sprint(c.pick(c.places), " ", c.parts[i%12], " ", c.pick(c.features))
		fmt.Fprintf(&text, "  size_%d: {size: %s, part: %s, name: %s%s}\n", i, size, phraseBooks[0].parts[i%12], name, note)
	}
	text.WriteString("requirements:\n")
	for i := range 20 {
		fmt.Fprintf(&text, "  gap_%d: {name: %s %s, formula: size_%d - size_%d, limits: 0 ±0.3}\n", i, c.pick(c.parts), c.pick(c.features), 5*i, (5*i+5)%100)
	}
	return text.String()
}

// changes returns the project's log. In one project of five, an edit breaks two requirements.
func (c catalogued) changes(t testing.TB) []events.Change {
	m, err := model.Read([]byte(c.file()))
	same(t, nil, err)
	changes := []events.Change{{Events: events.Of(model.Diff(&model.Model{}, m))}}
	for i := range 20 {
		size := `"15 ±0.12"`
		if i == 10 && c.number%5 == 0 {
			size = `"15 ±0.25"`
		}
		edit := model.Edit{Op: model.Changed, Path: fmt.Sprint("dimensions/size_", 5*i), Field: "size", Old: []byte(`"15 ±0.1"`), New: []byte(size)}
		changes = append(changes, events.Change{Reason: c.remark(), Events: events.Of([]model.Edit{edit})})
	}
	for i := range 10 {
		thread, _ := json.Marshal(map[string]string{"entry": fmt.Sprint("dimensions/size_", i), "text": c.remark()})
		changes = append(changes, events.Change{Events: []events.Event{{Type: "thread.started", Area: events.Team, Path: fmt.Sprint("threads/", i+1), New: thread}}})
	}
	return changes
}

// manyProjects fills a data folder with the logs of some projects, of which every other is in Russian.
func manyProjects(t testing.TB, data string, count int) {
	b, err := broker.Open(t.Context(), broker.Options{Dir: filepath.Join(data, "nats"), Bulk: true})
	same(t, nil, err)
	defer b.Close()
	for n := range count {
		var head events.Head
		for i, change := range (catalogued{phraseBooks[n%2], rand.New(rand.NewPCG(1, uint64(n))), n}).changes(t) {
			change.ID, change.Author, change.Time = fmt.Sprintf("%016x%016x", n, i), "designer", time.Now().UTC()
			head, err = b.Log.Append(t.Context(), fmt.Sprint("product-", n), head, change)
			same(t, nil, err)
		}
	}
}

// BenchmarkAThousandProjects asks as the server's owner, who sees every project.
func BenchmarkAThousandProjects(b *testing.B) {
	data := b.TempDir()
	manyProjects(b, data, 1000)
	var c *client
	var began time.Time
	report := func(what string, milliseconds float64) { b.ReportMetric(milliseconds, "ms/"+what) }
	timed := func(request string) time.Duration {
		sent := time.Now()
		c.do(request, "")
		return time.Since(sent)
	}
	sinceStart := func(what, request, path string, want any) {
		for c.do(request, "").at(path) != want {
			broker.Pause(b.Context(), 100*time.Millisecond)
		}
		report(what, time.Since(began).Seconds()*1000)
	}
	const firstPage, needs = "GET /api/v1/projects?limit=50", "GET /api/v1/needs"

	began = time.Now()
	c, process := spawn(b, data)
	c.awaitStatus(200, "GET /readyz")
	report("rebuilt-projections", time.Since(began).Seconds()*1000)
	sinceStart("rebuilt-index", searchFor("bearing"), "complete", true)
	sinceStart("rebuilt-results", firstPage+"&verdict=solving", "total", 0.0)
	sinceStart("rebuilt-needs", needs, "complete", true)
	for name, request := range map[string]string{
		"common": searchFor("bearing"), "russian": searchFor("подшипника"), "rare": searchFor("АБВГ.700417.003"), "prefix": searchFor("s"),
		"three": searchFor("front bearing s"), "size": searchFor("18 H7"),
		"list": "GET /api/v1/projects", "page": firstPage, "sorted": firstPage + "&sort=name", "needs": needs,
	} {
		var times []time.Duration
		for range 100 {
			times = append(times, timed(request))
		}
		b.Logf("%s: median %.1f ms, 95 %% %.1f ms, total %v", name, percentile(times, 0.5), percentile(times, 0.95), c.do(request, "").at("total"))
		report(name, percentile(times, 0.5))
	}
	var afterEdit []time.Duration
	for i := range 50 {
		c.do("PATCH product-7/model", fmt.Sprintf(`{"dimensions": {"size_1": {"note": "Trial %d"}}}`, i))
		afterEdit = append(afterEdit, timed(searchFor(fmt.Sprint("trial ", i))))
	}
	report("after-edit", percentile(afterEdit, 0.5))
	_ = process.Process.Signal(os.Interrupt)
	_ = process.Wait()
	index, err := os.Stat(filepath.Join(data, "projections", "search-1.db"))
	same(b, nil, err)
	b.ReportMetric(float64(index.Size())/1e6, "MB/index")

	began = time.Now()
	c, _ = spawn(b, data)
	report("first-page", timed(firstPage).Seconds()*1000)
	report("first-search", timed(searchFor("bearing")).Seconds()*1000)
	report("first-needs", timed(needs).Seconds()*1000)
	sinceStart("restarted-needs", needs, "complete", true)
}

// BenchmarkIndexOfALongLog times the indexing of the large project with 100,000 changes, from a start with no index.
func BenchmarkIndexOfALongLog(b *testing.B) {
	data := b.TempDir()
	longLog(b, data, 10_000, 100_000)
	c, process := spawn(b, data)
	c.awaitStatus(200, "GET /readyz")
	c.do("GET p/results", "")
	_ = process.Process.Signal(os.Interrupt)
	_ = process.Wait()
	same(b, nil, os.RemoveAll(filepath.Join(data, "projections", "search-1.db")))
	c, _ = spawn(b, data)
	began := time.Now()
	same(b, "p:dimensions/d9876", c.found(searchFor("d9876")))
	b.ReportMetric(time.Since(began).Seconds(), "s/indexed")
	var afterEdit []time.Duration
	for i := range 20 {
		c.do("PATCH p/model", resize("d1", 50+i))
		began = time.Now()
		c.do(searchFor("d1 15"), "")
		afterEdit = append(afterEdit, time.Since(began))
	}
	b.ReportMetric(percentile(afterEdit, 0.5), "ms/after-edit")
}
