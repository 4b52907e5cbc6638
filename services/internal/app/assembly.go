package app

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"tolchain/internal/cad"
	"tolchain/services/internal/fair"
	"tolchain/services/internal/reading"
)

// decodingShares bounds the assemblies that are being taken from the broker, each of which is then whole in memory.
var decodingShares = fair.Shares{Caller: 1, User: 1, Project: 1, All: 2, Waiting: 100}

// Assembly returns what was read from a CAD file of a scope's project. It refuses one that has not been read, with a Conflict.
// Requests share the assembly, so it must not be changed.
func (a *App) Assembly(ctx context.Context, s *Scope, id string) (*cad.Assembly, error) {
	file, err := a.File(ctx, s, id)
	if err != nil {
		return nil, err
	}
	if kept := a.assemblies.find(id); kept != nil {
		return kept, nil
	}
	var failure error // It is no fault of the input, for which inTurn would take it.
	assembly, err := inTurn(ctx, a.decoding, func(ctx context.Context) (*cad.Assembly, error) {
		kept := keptAssembly{file: id, assembly: a.assemblies.find(id)} // The request before this one may have fetched it.
		if kept.assembly != nil {
			return kept.assembly, nil
		}
		if kept.assembly, kept.size, failure = reading.Assembly(ctx, a.Broker, id); failure == nil {
			a.assemblies.keep(kept)
		}
		return kept.assembly, nil
	})
	return assembly, cmp.Or(err, unreadOr(file, failure))
}

// A gateway keeps so many assemblies, with so many bytes in the cache together. It keeps the last one whatever its size.
const (
	maxKeptAssemblies = 8
	maxKeptBytes      = 128 << 20
)

// keptAssemblies holds the assemblies that were last used. The zero value is ready for use.
type keptAssemblies struct {
	mu   sync.Mutex
	kept []keptAssembly // the last used first
}

type keptAssembly struct {
	file     string
	assembly *cad.Assembly
	size     int64
}

func (k *keptAssemblies) find(file string) *cad.Assembly {
	k.mu.Lock()
	defer k.mu.Unlock()
	at := slices.IndexFunc(k.kept, func(kept keptAssembly) bool { return kept.file == file })
	if at < 0 {
		return nil
	}
	k.putFirst(k.kept[at])
	return k.kept[0].assembly
}

func (k *keptAssemblies) keep(newest keptAssembly) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.putFirst(newest)
}

// putFirst also drops those that no longer fit. The caller holds the lock.
func (k *keptAssemblies) putFirst(first keptAssembly) {
	kept, size := []keptAssembly{first}, first.size
	for _, other := range k.kept {
		if other.file != first.file && len(kept) < maxKeptAssemblies && size+other.size <= maxKeptBytes {
			kept, size = append(kept, other), size+other.size
		}
	}
	k.kept = kept
}
