package accounts

import (
	"crypto/rand"
	"crypto/subtle"
	"fmt"
	"maps"
	"strings"
	"sync"
	"time"

	"golang.org/x/crypto/argon2"
	"golang.org/x/time/rate"
)

// scheme names the hash and its cost, which is the second choice of RFC 9106.
const scheme = "argon2id-t3-m65536-p4"

const tries = 10 // for one name at once, and then one every six seconds

// A guard hashes passwords, one at a time, and limits the tries.
type guard struct {
	hashing sync.Mutex // each hash takes 64 MiB

	mu     sync.Mutex
	limits map[string]*rate.Limiter
}

func newGuard() *guard { return &guard{limits: map[string]*rate.Limiter{}} }

func (g *guard) allows(name string) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	maps.DeleteFunc(g.limits, func(_ string, l *rate.Limiter) bool { return l.Tokens() >= tries })
	if g.limits[name] == nil {
		g.limits[name] = rate.NewLimiter(rate.Every(6*time.Second), tries)
	}
	return g.limits[name].Allow()
}

func (g *guard) salted(password, salt string) string {
	g.hashing.Lock()
	defer g.hashing.Unlock()
	return fmt.Sprintf("%s$%s$%x", scheme, salt, argon2.IDKey([]byte(password), []byte(salt), 3, 64<<10, 4, 32))
}

func (g *guard) hash(password string) string { return g.salted(password, rand.Text()) }

// matches takes as long when there is no stored hash, so that its time does not tell which names exist.
func (g *guard) matches(stored, password string) bool {
	salt, _, _ := strings.Cut(strings.TrimPrefix(stored, scheme+"$"), "$")
	return subtle.ConstantTimeCompare([]byte(g.salted(password, salt)), []byte(stored)) == 1
}
