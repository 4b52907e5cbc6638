// Release builds the archives of a version for Linux, macOS and Windows. Run it from the root of a clone:
//
//	go run ./deploy/release v1.0.0 [OS/ARCH ...]
package main

import (
	"bytes"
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

// out is the folder that gets the archives.
const out = "release"

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

var versionPattern = regexp.MustCompile(`^v\d[\w.+-]*$`)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 || !versionPattern.MatchString(os.Args[1]) {
		log.Fatal("usage: go run ./deploy/release VERSION [OS/ARCH ...], with a version such as v1.0.0")
	}
	targets := allTargets
	if len(os.Args) > 2 {
		targets = os.Args[2:]
	}
	if err := release(os.Args[1], targets); err != nil {
		log.Fatal(err)
	}
}

func release(version string, targets []string) error {
	if err := checkNotices(".", targets); err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, target := range targets {
		name, archive, err := build(version, target)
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

// build returns an archive with one folder, which holds the program and the files that go with it.
func build(version, target string) (name string, archive []byte, err error) {
	stage, err := os.MkdirTemp("", "tolchain-release")
	if err != nil {
		return "", nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(stage)) }()
	system, arch, _ := strings.Cut(target, "/")
	name = strings.Join([]string{"tolchain", version, system, arch}, "-")
	folder := filepath.Join(stage, name)
	// The flag -buildvcs records the commit, whatever GOFLAGS says. An output that ends in a separator is a folder.
	linkerFlags := "-s -w -X tolchain/services/internal/version.stamp=" + version
	_, err = goCommand(".", target, "build", "-buildvcs=true", "-trimpath", "-ldflags", linkerFlags, "-o", folder+string(filepath.Separator), ".")
	if err != nil {
		return "", nil, err
	}
	if err := copyCompanions(".", folder); err != nil {
		return "", nil, err
	}
	if system == "windows" {
		archive, err = packZip(stage)
		return name + ".zip", archive, err
	}
	archive, err = packTar(stage)
	return name + ".tar.gz", archive, err
}

// goCommand runs the go command in a folder, for a target such as linux/amd64, and returns what it prints.
func goCommand(folder, target string, args ...string) ([]byte, error) {
	system, arch, _ := strings.Cut(target, "/")
	cmd := exec.CommandContext(context.Background(), "go", args...)
	cmd.Dir, cmd.Stderr = folder, os.Stderr
	cmd.Env = slices.Concat(os.Environ(), []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + arch})
	return cmd.Output()
}
