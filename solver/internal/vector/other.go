//go:build !amd64 || purego

package vector

func accelerated() []path { return nil }
