package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// companions are the files that go with the program. Go source that matches is left out.
var companions = []string{
	"README.md", "CONTRIBUTING.md", noticesFile, "docs/*.md", "docs/pictures/*", "examples/*.*",
	"docker-compose.yml", "deploy/Dockerfile", "deploy/nats.conf", "deploy/tolchain.service",
	// With these, a quality department can repeat docs/verification.md on the program that it has installed.
	"docs/testdata/published.yaml", "docs/testdata/published/*", "services/testdata/cases/*",
}

// copyCompanions copies them from the root of the repository into a folder.
func copyCompanions(root, folder string) error {
	for _, pattern := range companions {
		names, err := fs.Glob(os.DirFS(root), pattern)
		if err != nil || len(names) == 0 {
			return errors.Join(fmt.Errorf("no file matches %s", pattern), err)
		}
		for _, name := range names {
			if filepath.Ext(name) == ".go" {
				continue
			}
			if err := copyFile(filepath.Join(root, name), filepath.Join(folder, name)); err != nil {
				return err
			}
		}
	}
	return nil
}

func copyFile(from, to string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(to), 0o755); err != nil {
		return err
	}
	return os.WriteFile(to, data, 0o644)
}

func packZip(folder string) ([]byte, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	err := errors.Join(archive.AddFS(os.DirFS(folder)), archive.Close())
	return packed.Bytes(), err
}

func packTar(folder string) ([]byte, error) {
	var packed bytes.Buffer
	compressed := gzip.NewWriter(&packed)
	archive := tar.NewWriter(compressed)
	err := errors.Join(archive.AddFS(os.DirFS(folder)), archive.Close(), compressed.Close())
	return packed.Bytes(), err
}
