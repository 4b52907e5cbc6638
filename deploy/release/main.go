// Release builds the archives of a version for Linux, macOS and Windows. Run it from the root of the repository:
//
//	go run ./deploy/release v1.0.0 [OS/ARCH ...]
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const out = "release"

var targets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 || !regexp.MustCompile(`^v\d[\w.+-]*$`).MatchString(os.Args[1]) {
		log.Fatal("usage: go run ./deploy/release VERSION [OS/ARCH ...], with a version such as v1.0.0")
	}
	if len(os.Args) > 2 {
		targets = os.Args[2:]
	}
	if err := release(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func release(version string) error {
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, target := range targets {
		system, arch, _ := strings.Cut(target, "/")
		name, archive, err := build(version, system, arch)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		if err := os.WriteFile(filepath.Join(out, name), archive, 0o644); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, "tolchain-"+version+".sha256"), sums.Bytes(), 0o644)
}

// build returns an archive with one folder, which holds the program, the manual and the examples.
func build(version, system, arch string) (name string, archive []byte, err error) {
	stage, err := os.MkdirTemp("", "tolchain-release")
	if err != nil {
		return "", nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(stage)) }()
	name = strings.Join([]string{"tolchain", version, system, arch}, "-")
	folder := filepath.Join(stage, name) + string(filepath.Separator)
	goTool := func(args ...string) ([]byte, error) {
		cmd := exec.CommandContext(context.Background(), "go", args...)
		cmd.Env, cmd.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch), os.Stderr
		return cmd.Output()
	}
	if _, err := goTool("build", "-trimpath", "-ldflags", "-s -w -X tolchain/services/internal/version.stamp="+version, "-o", folder, "."); err != nil {
		return "", nil, err
	}
	modules, err := goTool("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", ".")
	if err != nil {
		return "", nil, err
	}
	if err := errors.Join(
		writeLicences(folder+"LICENSES.txt", string(modules)),
		copyFiles(folder, "README.md", "docs/*", "examples/*.yaml", "examples/*.csv", "deploy/tolchain.service"),
	); err != nil {
		return "", nil, err
	}
	var packed bytes.Buffer
	if system == "windows" {
		w := zip.NewWriter(&packed)
		err = errors.Join(w.AddFS(os.DirFS(stage)), w.Close())
		return name + ".zip", packed.Bytes(), err
	}
	zipped := gzip.NewWriter(&packed)
	w := tar.NewWriter(zipped)
	err = errors.Join(w.AddFS(os.DirFS(stage)), w.Close(), zipped.Close())
	return name + ".tar.gz", packed.Bytes(), err
}

func copyFiles(folder string, patterns ...string) error {
	for _, pattern := range patterns {
		names, _ := filepath.Glob(pattern)
		for _, name := range names {
			data, err := os.ReadFile(name)
			if err = errors.Join(err, os.MkdirAll(filepath.Dir(folder+name), 0o755), os.WriteFile(folder+name, data, 0o644)); err != nil {
				return err
			}
		}
	}
	return nil
}

// writeLicences gathers those of the libraries in the program. Each line of modules is a path and a folder.
func writeLicences(name, modules string) error {
	all, err := os.ReadFile("web/LICENSES.txt")
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(modules))) {
		path, dir, _ := strings.Cut(strings.TrimSpace(line), " ")
		for _, pattern := range []string{"LICEN[CS]E*", "NOTICE*", "COPYING*"} {
			files, _ := filepath.Glob(filepath.Join(dir, pattern))
			for _, file := range files {
				text, failure := os.ReadFile(file)
				all, err = fmt.Appendf(all, "==== %s\n\n%s\n", path, text), errors.Join(err, failure)
			}
		}
	}
	return errors.Join(err, os.WriteFile(name, all, 0o644))
}
