package services_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tolchain/services/internal/server"
)

// opensFormatOne checks a server that has been restored from testdata/format1.backup. That file and format1.json, which
// holds what it must give, never change.
func opensFormatOne(t *testing.T, c *client) {
	t.Helper()
	var answers map[string]map[string]any
	data, _ := os.ReadFile("testdata/format1.json")
	same(t, nil, json.Unmarshal(data, &answers))
	for request, values := range answers {
		answer := c.awaitStatus(200, "GET "+request)
		for path, want := range values {
			same(t, want, answer.at(path))
		}
	}
	c.as(c.do("POST /signin", login("technologist", "long enough now"))).want(403, "PATCH gearbox/model", resize("seat", 1))
}

// restoreBackupOf backs up the data of a server that is stopped, and restores that for another.
func restoreBackupOf(t *testing.T, first, second server.Config) {
	t.Helper()
	var file bytes.Buffer
	_, err := server.Backup(t.Context(), first, &file)
	same(t, nil, err)
	_, err = server.Restore(t.Context(), second, bytes.NewReader(file.Bytes()))
	same(t, nil, err)
}

func TestFormatOneOpens(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	run(t, 0, nil, "restore", "--data", data, "testdata/format1.backup")
	contains(t, run(t, 2, nil, "restore", "--data", data, "testdata/format1.backup"), "already holds data")
	c := start(t, server.Config{Data: data})
	opensFormatOne(t, c)
	same(t, "", linkPath.FindString(c.said))
}

func TestABackupWhileRunningRestoresWhole(t *testing.T) {
	t.Parallel()
	data, other, file := t.TempDir(), t.TempDir(), filepath.Join(t.TempDir(), "backup")
	c, _ := spawn(t, data)
	c.do("PUT large/model", large(3000, 5)) // it is stored compressed
	crowd := gather(t, 4, c)
	crowd.progress(20)
	before := c.do("GET p/team", "").revision()
	run(t, 0, nil, "backup", "--data", data, file)
	crowd.check()
	contains(t, run(t, 0, nil, "verify", file), "the backup is sound")
	run(t, 0, nil, "restore", "--data", other, file)
	restored := start(t, server.Config{Data: other})
	for _, request := range []string{"GET large/history", fmt.Sprint("GET p/history?revision=", before), fmt.Sprint("GET p/results?revision=", before)} {
		same(t, c.do(request, "").text, restored.do(request, "").text)
	}
	restored.do("PATCH p/model", resize("d19", 1))
}

func TestABadOrNewerBackupIsRefusedByName(t *testing.T) {
	t.Parallel()
	packed, _ := os.ReadFile("testdata/format1.backup")
	reader, _ := gzip.NewReader(bytes.NewReader(packed))
	plain, _ := io.ReadAll(reader)
	lines := strings.SplitAfter(string(plain), "\n")
	for want, text := range map[string]string{
		"the backup is in format 3":   strings.Replace(string(plain), `"tolchain_backup":1`, `"tolchain_backup":3`, 1),
		"line 2: a change of":         strings.Replace(string(plain), "±0.1", "±0.2", 1),
		"is followed by revision 3":   strings.Join(append(lines[:2:2], lines[3:]...), ""),
		"the backup is cut short":     strings.Join(lines[:len(lines)-2], ""),
		"is not a backup of tolchain": plates,
	} {
		var out bytes.Buffer
		w := gzip.NewWriter(&out)
		_, _ = w.Write([]byte(text))
		_ = w.Close()
		data := filepath.Join(t.TempDir(), "data")
		_, err := server.Restore(t.Context(), server.Config{Data: data}, bytes.NewReader(out.Bytes()))
		contains(t, fmt.Sprint(err), want)
		_, err = os.Stat(data)
		same(t, true, os.IsNotExist(err))
	}
}

func TestANewerLogIsRefusedByName(t *testing.T) {
	t.Parallel()
	b, url := outsideBroker(t)
	stream, _ := b.JS.Stream(t.Context(), "TOLCHAIN_LOG")
	config := stream.CachedInfo().Config
	config.Metadata["tolchain_format"] = "2"
	_, err := b.JS.UpdateStream(t.Context(), config)
	same(t, nil, err)
	contains(t, run(t, 2, nil, "serve", "--nats", url, "--roles", "solver"), "the log is in format 2")
}
