package version

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"
	"sync"
)

// Code names the code of this executable, for a cache that several processes share. Unlike Build, it is the same for copies
// on other machines. It is the commit if the source had no other changes, and otherwise a hash of the executable.
var Code = sync.OnceValue(func() string {
	if source := recordedSource(); source.Commit != "" && !source.Modified {
		return source.Commit
	}
	path, _ := os.Executable()
	// On Linux, the first is still the running program after an upgrade has replaced its file.
	for _, name := range []string{"/proc/self/exe", path} {
		if sum, err := hashOfFile(name); err == nil {
			return sum
		}
	}
	return rand.Text()
})

func hashOfFile(name string) (string, error) {
	file, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	sum := sha256.New()
	_, err = io.Copy(sum, file)
	return hex.EncodeToString(sum.Sum(nil)[:20]), err
}
