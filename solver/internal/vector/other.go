//go:build !(amd64 || arm64) || purego

package vector

func accelerated() []path { return nil }
