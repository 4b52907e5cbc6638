// Package version names the build.
package version

import (
	"fmt"
	"os"
	"runtime/debug"
	"strings"
)

// number is the version of this source. Raise it with each release.
const number = "v1.0.0"

// stamp is set by the linker, and takes the place of number.
var stamp string

// commit is for a source tree with no repository. In an archive, git writes the commit here (see .gitattributes), and the
// Dockerfile has the linker set it.
var commit = "$Format:%H$"

// A Source says what an executable was built from.
type Source struct {
	Version  string
	Commit   string // or "" if it is not known
	Modified bool   // the files differed from the commit
}

// Current returns the source of this executable.
func Current() Source {
	source := recordedSource()
	source.Version = number
	if stamp != "" {
		source.Version = stamp
	}
	if source.Commit == "" && !strings.HasPrefix(commit, "$") {
		source.Commit = commit
	}
	return source
}

// recordedSource returns the commit that the go command found, which it does not look for under -buildvcs=false.
func recordedSource() Source {
	var source Source
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return source
	}
	for _, setting := range info.Settings {
		switch setting.Key {
		case "vcs.revision":
			source.Commit = setting.Value
		case "vcs.modified":
			source.Modified = setting.Value == "true"
		}
	}
	return source
}

// String gives the version with the start of the commit as its build metadata, as in v1.0.0+ce9ec48f01ab.
func (s Source) String() string {
	if s.Commit == "" {
		return s.Version
	}
	separator := "+"
	if strings.Contains(s.Version, "+") {
		separator = "."
	}
	name := fmt.Sprintf("%s%s%.12s", s.Version, separator, s.Commit)
	if s.Modified {
		name += ".modified"
	}
	return name
}

// String returns the version of this executable, as reports, baselines and backups record it.
func String() string { return Current().String() }

// Build tells one executable from another, so that results are solved again after an upgrade.
func Build() string {
	name, _ := os.Executable()
	info, err := os.Stat(name)
	if err != nil {
		return fmt.Sprint("process ", os.Getpid())
	}
	return fmt.Sprint(info.Size(), " ", info.ModTime().UnixNano())
}
