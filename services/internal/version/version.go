// Package version names the build.
package version

import "runtime/debug"

// stamp is set by the linker for a release.
var stamp string

// String returns the version of this executable.
func String() string {
	if info, ok := debug.ReadBuildInfo(); stamp == "" && ok && info.Main.Version != "" {
		return info.Main.Version
	} else if stamp == "" {
		return "(devel)"
	}
	return stamp
}
