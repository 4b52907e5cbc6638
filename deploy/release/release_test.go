package main

import (
	"archive/zip"
	"bytes"
	"flag"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "write the third-party notices again")

const root = "../.."

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Only this machine's target is checked, since the others need modules that may not be at hand. A release checks its own.
func TestTheNoticesAreFresh(t *testing.T) {
	if *update {
		text, err := notices(root, allTargets)
		must(t, err)
		must(t, os.WriteFile(filepath.Join(root, noticesFile), []byte(text), 0o644))
	}
	must(t, checkNotices(root, []string{runtime.GOOS + "/" + runtime.GOARCH}))
}

func TestNoticesAreFoundInEachFolderUpToTheModule(t *testing.T) {
	cache := t.TempDir()
	for _, name := range []string{"LICENSE", "m/LICENSE.md", "m/a/license.go", "m/a/NOTICE", "m/a/b/code.go", "m/unused/LICENSE"} {
		must(t, copyFile("main.go", filepath.Join(cache, name)))
	}
	found, err := noticesAbove(filepath.Join(cache, "m/a/b"), filepath.Join(cache, "m"))
	must(t, err)
	if len(found) != 2 || found[0] != filepath.Join(cache, "m/a/NOTICE") || found[1] != filepath.Join(cache, "m/LICENSE.md") {
		t.Errorf("it finds %v", found)
	}
}

var relativeLink = regexp.MustCompile(`\]\(([^):#\s]+)[)#]`)

func TestAnArchiveHoldsAllThatItsPagesLinkTo(t *testing.T) {
	folder := t.TempDir()
	must(t, copyCompanions(root, folder))
	packed, err := packZip(folder)
	must(t, err)
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	must(t, err)
	links := 0
	for _, file := range archive.File {
		if strings.HasSuffix(file.Name, ".go") {
			t.Errorf("it holds the source file %s", file.Name)
		}
		if !strings.HasSuffix(file.Name, ".md") {
			continue
		}
		page, err := fs.ReadFile(archive, file.Name)
		must(t, err)
		for _, link := range relativeLink.FindAllStringSubmatch(string(page), -1) {
			links++
			if _, err := fs.Stat(archive, path.Join(path.Dir(file.Name), link[1])); err != nil {
				t.Errorf("%s links to %s, which the archive lacks", file.Name, link[1])
			}
		}
	}
	if links < 100 {
		t.Errorf("only %d links were found", links)
	}
}
