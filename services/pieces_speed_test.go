package services_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"tolchain/examples"
	"tolchain/model"
)

const (
	piecesOfEachPart = 25_000 // of four parts
	buildsOfGearbox  = 20_000
	piecesInBatch    = 200
)

// gaugedSizes are the measured sizes of the gearbox. The shaft has two.
var gaugedSizes = []gaugedSize{
	{"bore", "housing", 80.3, 0.1}, {"collar", "shaft", 50, 0.05}, {"seat", "shaft", 20, 0.1},
	{"bearing1", "front", 14.94, 0.06}, {"bearing2", "rear", 14.94, 0.06},
}

type gaugedSize struct {
	id, part     string
	middle, half float64
}

type object = map[string]any

func serialOf(part string, number int) string { return fmt.Sprintf("%c%06d", part[0], number) }

// batch returns the pieces from a number on, with their serials and times. The process is capable, so next to none is out of its limits.
func (size gaugedSize) batch(first, count int) object {
	random := rand.New(rand.NewPCG(uint64(first), uint64(size.id[len(size.id)-1])))
	var values []float64
	var serials, times []string
	for i := first; i < first+count; i++ {
		values = append(values, math.Round((size.middle+random.NormFloat64()*size.half/5)*1e4)/1e4)
		serials = append(serials, serialOf(size.part, i))
		times = append(times, time.Date(2026, 1, 1, 0, i, 0, 0, time.UTC).Format("2006-01-02 15:04"))
	}
	return object{"of": size.id, "values": values, "serials": serials, "times": times}
}

func serialsOfUnit(number int) (serials []string) {
	for _, part := range []string{"housing", "shaft", "front", "rear"} {
		serials = append(serials, part+"."+serialOf(part, number))
	}
	return serials
}

func asJSON(t testing.TB, value any) string {
	data, err := json.Marshal(value)
	same(t, nil, err)
	return string(data)
}

// gearboxWith returns the gearbox with some pieces of each part, and some builds. Its cover is neither measured nor planned.
func gearboxWith(t testing.TB, pieces, builds int) string {
	m, err := model.Read(examples.File("gearbox"))
	same(t, nil, err)
	cover, err := m.Patch([]byte(`{"dimensions": {"cover": "15 ±0.1"}, "requirements": {"overall": {"formula": "cover + length", "limits": "115 ±0.5"}}}`))
	same(t, nil, err)
	m, _, err = m.Merge(cover)
	same(t, nil, err)
	design, _ := m.MarshalJSON()
	var file map[string]json.RawMessage
	same(t, nil, json.Unmarshal(design, &file))
	batches, units := object{}, object{}
	for _, size := range gaugedSizes {
		for first := 0; first < pieces; first += piecesInBatch {
			batches[fmt.Sprintf("%s_%06d", size.id, first)] = size.batch(first, min(piecesInBatch, pieces-first))
		}
	}
	for i := range builds {
		units[fmt.Sprintf("unit%06d", i)] = object{"serials": serialsOfUnit(i), "date": "2026-03-31", "measured": object{"end_play": 0.42}}
	}
	file["measurements"], file["builds"] = json.RawMessage(asJSON(t, batches)), json.RawMessage(asJSON(t, units))
	return asJSON(t, file)
}

// A timedProject is the project p on a server of its own, with a socket that watches it.
type timedProject struct {
	*client
	process  *process
	data     string
	live     *socket
	revision int
}

func openTimed(b *testing.B, pieces, builds int) *timedProject {
	p := &timedProject{data: b.TempDir(), revision: 1}
	p.client, p.process = spawn(b, p.data)
	p.do("PUT p/model", gearboxWith(b, pieces, builds))
	p.do("GET p/results", "")
	p.live = p.watch("p/live?lean=true")
	p.live.next("ready", 0)
	_ = p.live.conn.SetReadDeadline(time.Now().Add(10 * time.Minute))
	return p
}

// edit sends a patch, and returns the times until the socket has its first results, and its settled ones.
func (p *timedProject) edit(patch string) (first, settled time.Duration) {
	began := time.Now()
	go func(base int) { _, _ = p.try(fmt.Sprint("PATCH p/model?base=", base), patch) }(p.revision)
	p.revision++
	for {
		_, message, err := p.live.conn.ReadMessage()
		if err != nil {
			p.t.Fatal(err)
		}
		if resultsAt(message) < p.revision {
			continue
		}
		if first == 0 {
			first = time.Since(began)
		}
		if !bytes.Contains(message, []byte(`"refining":true`)) {
			return first, time.Since(began)
		}
	}
}

// timings holds the times of some named steps.
type timings map[string][]time.Duration

func (t timings) add(name string, took time.Duration) { t[name] = append(t[name], took) }

func (t timings) take(name string, step func()) {
	began := time.Now()
	step()
	t.add(name, time.Since(began))
}

func (t timings) report(b *testing.B) {
	for name, times := range t {
		b.ReportMetric(percentile(times, 0.5), "ms/"+name)
	}
}

// BenchmarkEditAmongPieces edits the same design on two servers in turn: one with no pieces, and one with 100,000.
func BenchmarkEditAmongPieces(b *testing.B) {
	sides := map[string]*timedProject{"none": openTimed(b, 0, 0), "pieces": openTimed(b, piecesOfEachPart, buildsOfGearbox)}
	edits := map[string]string{"measured": `"bore": "80.3 ±0.1%05d"`, "planned": `"length": "100 ±0.2%05d"`, "plain": `"cover": "15 ±0.1%05d"`}
	times := timings{}
	for round := 1; b.Loop(); round++ {
		for kind, edit := range edits {
			for side, p := range sides {
				first, settled := p.edit(fmt.Sprintf(`{"dimensions": {`+edit+`}}`, round))
				times.add(kind+"-"+side, first)
				times.add(kind+"-"+side+"-settled", settled)
			}
		}
	}
	times.report(b)
	for kind := range edits {
		b.ReportMetric(percentile(times[kind+"-pieces"], 0.5)/percentile(times[kind+"-none"], 0.5), "ratio/"+kind)
	}
}

// BenchmarkScan goes round as a shop does: a machine posts a piece, the bench scans a unit and records it, and the design is edited.
// Each scan and each edit follows its write at once, while the solver may still be busy with that.
func BenchmarkScan(b *testing.B) {
	p, times := openTimed(b, piecesOfEachPart, buildsOfGearbox), timings{}
	unit := func(number int) string { return asJSON(b, object{"serials": serialsOfUnit(number)}) }
	scan := func(name string, number int) {
		var answer document
		times.take(name, func() { answer = p.do("POST p/bench", unit(number)) })
		contains(b, answer.text, `"end_play"`)
	}
	edit := func(name string, count int) {
		first, _ := p.edit(fmt.Sprintf(`{"dimensions": {"cover": "15 ±0.1%05d"}}`, count))
		times.add(name, first)
	}
	post := func(number int) {
		reading := object{"serial": serialOf("housing", number), "size": "bore", "value": 80.3 + float64(number%7-3)/100}
		body := asJSON(b, object{"readings": []object{reading}})
		times.take("post", func() { p.revision = p.do("POST p/readings", body).revision() })
	}
	scan("first-scan", buildsOfGearbox)
	for round := 1; b.Loop(); round++ {
		free := buildsOfGearbox + round
		scan("scan", free)
		post(piecesOfEachPart + 2*round)
		scan("scan-after-post", free)
		times.take("build", func() { p.revision = p.do("POST p/builds", unit(free)).revision() })
		scan("scan-after-build", free+1)
		edit("edit-after-build", 2*round)
		post(piecesOfEachPart + 2*round + 1)
		edit("edit-after-post", 2*round+1)
		scan("scan-after-edit", free+1)
	}
	times.report(b)
	b.ReportMetric(percentile(slices.Concat(times["scan"], times["scan-after-post"], times["scan-after-build"], times["scan-after-edit"]), 0.99), "ms/scan-99%")
}

// BenchmarkKeepingPieces times, once each, what must read or write all of 100,000 pieces and 20,000 builds.
func BenchmarkKeepingPieces(b *testing.B) {
	times, file := timings{}, gearboxWith(b, piecesOfEachPart, buildsOfGearbox)
	data, folder := b.TempDir(), b.TempDir()
	c, process := spawn(b, data)
	times.take("upload", func() { c.do("PUT p/model", file); c.do("GET p/results", "") })
	for round := range 5 {
		c.do("PATCH p/model", fmt.Sprintf(`{"dimensions": {"bore": "80.3 ±0.1%d"}}`, round+1))
	}
	b.ReportMetric(peakMemory(process.Process), "MB")
	b.ReportMetric(float64(len(c.do("GET p/snapshot", "").text))/1000, "kB/whole")
	b.ReportMetric(float64(len(c.do("GET p/snapshot?lean=true", "").text))/1000, "kB/lean")
	times.take("history", func() { c.do("GET p/history?limit=50&events=50", "") })
	times.take("effects", func() { c.do("GET p/effects?of=6,5,4,3,2", "") })
	times.take("proposal", func() {
		c.do("POST p/proposals", `{"title": "Wider"}`)
		c.do("GET p/proposals/1/snapshot?lean=true", "")
	})
	b.ReportMetric(peakMemory(process.Process), "MB/proposal")
	env := []string{"TOLCHAIN_SERVER=" + c.url, "TOLCHAIN_TOKEN=" + token}
	times.take("pull", func() { run(b, 0, env, "pull", filepath.Join(folder, "p.yaml")) })
	b.ReportMetric(peakMemory(process.Process), "MB/pull")
	_ = process.Process.Signal(os.Interrupt)
	_ = process.Wait()
	times.take("backup", func() { run(b, 0, nil, "backup", "--data", data, filepath.Join(folder, "backup")) })
	times.take("restart", func() {
		c, _ = spawn(b, data)
		c.do("PATCH p/model", resize("cover", 50))
		c.do("GET p/results", "")
	})
	times.report(b)
}

// BenchmarkCheckOfPieces solves every build of the same project on the command line.
func BenchmarkCheckOfPieces(b *testing.B) {
	name := filepath.Join(b.TempDir(), "model.json")
	same(b, nil, os.WriteFile(name, []byte(gearboxWith(b, piecesOfEachPart, buildsOfGearbox)), 0o600))
	for b.Loop() {
		if code, printed := exitOf(b, nil, "check", name); code != 0 && code != 1 {
			b.Fatal(code, strings.SplitN(printed, "\n", 2)[0])
		}
	}
}

// BenchmarkModelOfPieces gives the cost of the model itself, with its index of the serials.
func BenchmarkModelOfPieces(b *testing.B) {
	file := []byte(gearboxWith(b, piecesOfEachPart, buildsOfGearbox))
	before := liveHeap()
	m, err := model.Read(file)
	same(b, nil, err)
	megabytes := liveHeap() - before
	edits, err := m.Patch([]byte(asJSON(b, object{"measurements": object{"bore_024800": gaugedSizes[0].batch(24_800, piecesInBatch+1)}})))
	same(b, nil, err)
	longer, _, err := m.Merge(edits)
	same(b, nil, err)
	for name, step := range map[string]func(){
		"read":   func() { _, _ = model.Read(file) },
		"append": func() { _, _, _ = m.Merge(edits) },
		"diff":   func() { model.Diff(m, longer) },
		"branch": func() { _, _ = new(model.Model).Apply(model.Diff(&model.Model{}, m)) },
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				step()
			}
			b.ReportMetric(megabytes, "MB/model")
		})
	}
}

func liveHeap() (megabytes float64) {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / 1e6
}
