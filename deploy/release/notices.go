package main

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// noticesFile is generated and committed, so that a clone, an archive and a container image all have it.
const noticesFile = "THIRD-PARTY-NOTICES.txt"

const noticesPreface = `Third-party notices

The program tolchain holds the code and the fonts that are listed below. Each is followed by the notices that its makers
ship with it. These notices do not license tolchain itself.

`

// browserNotices is written when the browser app is built.
const browserNotices = "web/LICENSES.txt"

// borrowedNotices is the folder in which gonum keeps the notices of the code that it has taken from others.
const borrowedNotices = "THIRD_PARTY_LICENSES"

var noticeName = regexp.MustCompile(`(?i)^(licen[cs]e|notice|copying|patents)`)

// notices returns the text of noticesFile, for the libraries that any of the targets holds.
func notices(root string, targets []string) (string, error) {
	sections, err := noticeSections(root, targets)
	return noticesPreface + strings.Join(sections, ""), err
}

// checkNotices fails if noticesFile lacks a library that one of the targets holds.
func checkNotices(root string, targets []string) error {
	sections, err := noticeSections(root, targets)
	if err != nil {
		return err
	}
	committed, err := readText(filepath.Join(root, noticesFile))
	if err != nil {
		return err
	}
	for _, section := range sections {
		if !strings.Contains(committed, section) {
			heading, _, _ := strings.Cut(section, "\n")
			return fmt.Errorf("%s is stale at %q; write it again with: go test ./deploy/release -run Notices -update", noticesFile, heading)
		}
	}
	return nil
}

// noticeSections returns a heading and a text for each file of notices: those of Go, of its modules, and of the browser app.
func noticeSections(root string, targets []string) ([]string, error) {
	files := map[string]string{}
	for _, target := range targets {
		found, err := goNoticeFiles(root, target)
		if err != nil {
			return nil, err
		}
		maps.Copy(files, found)
	}
	var sections []string
	for _, heading := range slices.Sorted(maps.Keys(files)) {
		text, err := readText(files[heading])
		if err != nil {
			return nil, err
		}
		sections = append(sections, fmt.Sprintf("==== %s\n\n%s\n", heading, text))
	}
	browser, err := readText(filepath.Join(root, browserNotices))
	return append(sections, browser), err
}

// goNoticeFiles returns the paths of the notices of the Go code in the program, by their headings. A module may hold code of
// other makers, so it looks in each folder from a package up to the root of the module.
func goNoticeFiles(root, target string) (map[string]string, error) {
	const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}\t{{$.Dir}}{{end}}{{end}}"
	listed, err := goCommand(root, target, "list", "-deps", "-f", format, ".")
	if err != nil {
		return nil, err
	}
	files := map[string]string{}
	for line := range strings.Lines(string(listed)) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		module, moduleFolder, packageFolder := fields[0], fields[1], fields[2]
		paths, err := noticesAbove(packageFolder, moduleFolder)
		if err != nil {
			return nil, err
		}
		if len(paths) == 0 {
			return nil, fmt.Errorf("the module %s has no licence", module)
		}
		for _, path := range paths {
			name := strings.TrimPrefix(path, moduleFolder+string(filepath.Separator))
			files[module+": "+filepath.ToSlash(name)] = path
			// Some distributions move the licence out of Go's own folder. Go's makers ship the same text in this module.
			if strings.HasPrefix(module, "golang.org/x/sys ") {
				files["Go, with its runtime and standard library: "+name] = path
			}
		}
	}
	return files, nil
}

// noticesAbove returns the files of notices in a folder and in each folder above it, up to top.
func noticesAbove(folder, top string) ([]string, error) {
	var paths []string
	for ; strings.HasPrefix(folder, top); folder = filepath.Dir(folder) {
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			path := filepath.Join(folder, entry.Name())
			switch {
			case entry.IsDir() && entry.Name() == borrowedNotices:
				borrowed, err := filepath.Glob(filepath.Join(path, "*"))
				if err != nil {
					return nil, err
				}
				paths = append(paths, borrowed...)
			case !entry.IsDir() && noticeName.MatchString(entry.Name()) && filepath.Ext(path) != ".go":
				paths = append(paths, path)
			}
		}
	}
	return paths, nil
}

// readText reads a file with its lines ended in one way, however git has checked it out.
func readText(path string) (string, error) {
	data, err := os.ReadFile(path)
	return string(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))), err
}
