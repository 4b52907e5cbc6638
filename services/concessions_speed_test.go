package services_test

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"testing"
)

func megabytesIn(b *testing.B, folder string) (size float64) {
	same(b, nil, filepath.WalkDir(folder, func(_ string, file fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if info, err := file.Info(); err == nil {
			size += float64(info.Size()) / 1e6
		}
		return nil
	}))
	return size
}

// BenchmarkConcessionAmongPieces takes concessions from the trial to the merge among 100,000 pieces and 20,000 builds, and traces there.
func BenchmarkConcessionAmongPieces(b *testing.B) {
	times, data := timings{}, b.TempDir()
	c, process := spawn(b, data)
	c.do("PUT p/model", gearboxWith(b, piecesOfEachPart, buildsOfGearbox))
	changed := c.do("PATCH p/model", `{"dimensions": {"collar": {"size": "50 ±0.03"}}}`).revision()
	c.do("GET p/results", "")
	stored, memory := megabytesIn(b, data), peakMemory(process.Process)
	round := 0
	for b.Loop() {
		round++
		trial, proposal := fmt.Sprintf(`"serial": "N%d", "size": "collar", "over": 0.03`, round), fmt.Sprint("p/proposals/", round)
		times.take("list-first", func() { c.do("GET p/pieces", "") })
		times.take("search", func() { c.do("GET p/pieces?search=s0123&state=built", "") })
		times.take("assess", func() { c.do("POST p/assessments", "{"+trial+"}") })
		times.take("trace-batch", func() { c.do("GET p/trace?batch=collar_000200", "") })
		times.take("trace-change", func() { c.do(fmt.Sprint("GET p/trace?change=", changed), "") })
		times.take("ask", func() { c.do("POST p/concessions", "{"+trial+`, "decision": "use", "reason": "r"}`) })
		times.take("review", func() { c.do("GET "+proposal, ""); c.do("GET "+proposal+"/concessions", "") })
		times.take("approve-merge", func() { c.approveAndMerge(round) })
	}
	times.report(b)
	b.ReportMetric(memory, "MB/before")
	b.ReportMetric((megabytesIn(b, data)-stored)/float64(round), "MB/stored")
	b.ReportMetric(peakMemory(process.Process), "MB/peak")
}
