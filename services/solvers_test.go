package services_test

import (
	"fmt"
	"net"
	"strings"
	"sync"
	"testing"
	"time"
)

// A pool is a NATS server, a gateway and some solvers, each a process of its own.
type pool struct {
	t       testing.TB
	nats    string
	gateway *client
	solvers []*client
}

func startPool(t testing.TB) *pool {
	p := &pool{t: t, nats: freeAddress(t)}
	host, port, _ := net.SplitHostPort(p.nats)
	(&process{t: t, args: []string{"nats-server", "--jetstream", "--addr", host, "--port", port, "--store_dir", t.TempDir()}}).restart()
	until(t, "the broker listens", func() bool {
		conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", p.nats)
		return err == nil && conn.Close() == nil
	})
	p.gateway = p.serve("commands,gateway")
	return p
}

func (p *pool) serve(roles string) *client {
	address := freeAddress(p.t)
	args := []string{"tolchain", "serve", "--listen", address, "--nats", "nats://" + p.nats, "--roles", roles, "--data", p.t.TempDir()}
	(&process{t: p.t, args: args, env: []string{"TOLCHAIN_ADMIN_TOKEN=" + token}}).restart()
	return &client{t: p.t, url: "http://" + address}
}

func (p *pool) addSolver() { p.solvers = append(p.solvers, p.serve("solver")) }

// metric returns the value that each solver has for one of its metrics.
func (p *pool) metric(name string) []float64 {
	values := make([]float64, len(p.solvers))
	for i, solver := range p.solvers {
		_, rest, _ := strings.Cut(solver.do("GET /metrics", "").text, "\ntolchain_"+name+" ")
		_, err := fmt.Sscan(rest, &values[i])
		same(p.t, nil, err)
	}
	return values
}

// inEach runs a task for each of some projects, ten at a time.
func inEach(projects int, task func(project string)) {
	var all sync.WaitGroup
	for first := range 10 {
		all.Go(func() {
			for i := first; i < projects; i += 10 {
				task(fmt.Sprint("p", i))
			}
		})
	}
	all.Wait()
}

// edit gives each project its next revision, and checks the results that the solvers have sent for it.
func (p *pool) edit(projects, revision int) {
	tolerance, verdict := 100, "pass"
	if revision%2 == 0 {
		tolerance, verdict = 200, "fail"
	}
	inEach(projects, func(project string) {
		p.gateway.do("PATCH "+project+"/model", resize("a", tolerance))
	})
	until(p.t, "every project has its results", func() bool {
		listed, _ := p.gateway.do("GET /api/v1/projects", "").at("projects").([]any)
		settled := 0
		for _, each := range listed {
			results, _ := each.(map[string]any)["results"].(map[string]any)
			if results["revision"] == float64(revision) && results["refining"] == nil && results["verdict"] == verdict {
				settled++
			}
		}
		return settled == projects
	})
}

// Two solvers are to share 100 busy projects, whether they start together or one comes when the other has them all.
func TestTwoSolversShareAHundredBusyProjects(t *testing.T) {
	onlyIfLong(t)
	const projects, rounds, least = 100, 5, 40
	const linear = "tolchain: 1\ndimensions: {a: 15 ±0.1, b: 15 ±0.1}\nrequirements: {height: {formula: a + b, limits: 30 ±0.25}}"
	for name, atFirst := range map[string]int{"together": 2, "one after the other": 1} {
		t.Run(name, func(t *testing.T) {
			p := startPool(t)
			for range atFirst {
				p.addSolver()
			}
			inEach(projects, func(project string) { p.gateway.do("PUT "+project+"/model", linear) })
			revision := 2
			p.edit(projects, revision)
			t.Logf("at first the solvers have %v projects", p.metric("solver_projects"))
			if atFirst == 1 {
				p.addSolver()
			}
			began := time.Now()
			until(t, "the projects are shared", func() bool {
				revision++
				p.edit(projects, revision)
				held := p.metric("solver_projects")
				return min(held[0], held[1]) >= least
			})
			shared, before := time.Since(began), p.metric("solver_changes_total")
			for range rounds {
				revision++
				p.edit(projects, revision)
			}
			held, after := p.metric("solver_projects"), p.metric("solver_changes_total")
			took := []float64{after[0] - before[0], after[1] - before[1]}
			t.Logf("after %.1f s they have %v projects, and take %v of the next %d edits", shared.Seconds(), held, took, rounds*projects)
			if min(held[0], held[1]) < least || min(took[0], took[1]) < (least-5)*rounds { // The last projects may still be on their way.
				t.Error("one solver has too much of the work")
			}
		})
	}
}
