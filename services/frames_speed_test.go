package services_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// lineOfFrames returns a model of some frames, each turned and with a zone, and one requirement on the last, which is named tip.
func lineOfFrames(count int, requirement string) string {
	zones := []string{
		"type: perpendicularity, feature: axis, length: 24",
		"type: position, feature: point",
		"type: parallelism, feature: plane, size: [50, 20]",
		"type: position, feature: line",
		"type: coaxiality, length: 30",
	}
	dimensions, frames, parent := "dimensions:\n", "frames:\n", "origin"
	for i := range count {
		id := fmt.Sprint("f", i)
		if i == count-1 {
			id = "tip"
		}
		dimensions += fmt.Sprintf("  d%d: 30 ±0.02\n", i)
		frames += fmt.Sprintf("  %s: {parent: %s, move: [5, 0, d%d], turn: [%d, 20, %d], zone: {%s, tolerance: 0.02}}\n", id, parent, i, 7*i, 90-11*i, zones[i%len(zones)])
		parent = id
	}
	return "tolchain: 1\n" + dimensions + frames + "requirements: {r: {" + requirement + "}}\n"
}

// costOfCheck returns the seconds of CPU and the peak memory that checking a model takes.
func costOfCheck(b *testing.B, text string) (seconds, megabytes float64) {
	name := filepath.Join(b.TempDir(), "model.yaml")
	same(b, nil, os.WriteFile(name, []byte(text), 0o600))
	ctx, cancel := context.WithTimeout(b.Context(), patience)
	defer cancel()
	cmd, done := exec.CommandContext(ctx, "tolchain", "check", "--json", name), make(chan error)
	same(b, nil, cmd.Start())
	go func() { done <- cmd.Wait() }()
	for {
		select {
		case err := <-done:
			same(b, nil, err)
			return (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds(), megabytes
		case <-time.After(5 * time.Millisecond):
			megabytes = max(megabytes, peakMemory(cmd.Process))
		}
	}
}

// BenchmarkLongLineOfFrames checks 50 frames and 500. Their limits are in proportion to their scatter.
func BenchmarkLongLineOfFrames(b *testing.B) {
	for _, c := range []struct{ name, of50, of500 string }{
		{"coordinate", "formula: x(tip), limits: 0 ±9000", "formula: x(tip), limits: 0 ±9000"},
		{"offset", "formula: offset(tip), limits: <= 5", "formula: offset(tip), limits: <= 700"},
		{"statistical", "formula: offset(tip), limits: <= 1.2, method: statistical", "formula: offset(tip), limits: <= 28, method: statistical"},
		{"zone", "frame: tip, zone: {type: coaxiality, length: 30, tolerance: 10}", "frame: tip, zone: {type: coaxiality, length: 30, tolerance: 1400}"},
	} {
		b.Run(c.name, func(b *testing.B) {
			var short, long, shortMemory, longMemory float64
			for b.Loop() {
				seconds, megabytes := costOfCheck(b, lineOfFrames(50, c.of50))
				short, shortMemory = short+seconds, megabytes
				seconds, megabytes = costOfCheck(b, lineOfFrames(500, c.of500))
				long, longMemory = long+seconds, megabytes
			}
			b.ReportMetric(short/float64(b.N), "cpu-s/50")
			b.ReportMetric(long/float64(b.N), "cpu-s/500")
			b.ReportMetric(long/short, "times")
			b.ReportMetric(shortMemory, "MB/50")
			b.ReportMetric(longMemory, "MB/500")
		})
	}
}
