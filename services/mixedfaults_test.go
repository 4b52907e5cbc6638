package services_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// A fault does some harm to a site and ends it again. It returns the longest time for which a write lacked its answer or its
// results: during the harm if the site can work through it, and otherwise from its end.
type fault struct {
	name string
	make func(*episode, *site) (stall time.Duration)
}

const (
	fullDisk           = "single: the disk is full"
	smallDiskMegabytes = 200
)

var faultsOfASingle = []fault{
	{"single: killed", (*episode).killSingle},
	{"single: paused", (*episode).pauseSingle},
	{fullDisk, (*episode).fillDisk},
	{"single: damaged projections", (*episode).damageSingleProjections},
	{"single: damaged store", (*episode).damageStore},
	{"single: a backup during writes", (*episode).backUpDuringWrites},
}

var faultsOfACluster = []fault{
	{"cluster: a gateway is killed", func(e *episode, s *site) time.Duration { return e.kill(s, e.aGateway()) }},
	{"cluster: a solver is killed", func(e *episode, s *site) time.Duration { return e.kill(s, e.aSolver()) }},
	{"cluster: a NATS node is killed", func(e *episode, s *site) time.Duration { return e.kill(s, e.aNATSNode(s)) }},
	{"cluster: a gateway is paused", func(e *episode, s *site) time.Duration { return e.pause(s, e.aGateway()) }},
	{"cluster: a solver is paused", func(e *episode, s *site) time.Duration { return e.pause(s, e.aSolver()) }},
	{"cluster: a NATS node is paused", func(e *episode, s *site) time.Duration { return e.pause(s, e.aNATSNode(s)) }},
	{"cluster: a slow link", (*episode).slowLink},
	{"cluster: damaged projections", (*episode).damageGatewayProjections},
	{"cluster: a backup during writes", (*episode).backUpDuringWrites},
}

var moveByBackup = fault{"a restore, from single to cluster or back", (*episode).move}

func (e *episode) oneOf(names ...string) string { return names[e.random.IntN(len(names))] }

func (e *episode) aGateway() string { return e.oneOf("gateway1", "gateway2") }

func (e *episode) aSolver() string { return e.oneOf("solver", "solver2") }

// aNATSNode waits until all the nodes keep up, and picks one. It is the log's leader more often than not.
func (e *episode) aNATSNode(s *site) string {
	leader := s.cluster.leader(e.t)
	return e.oneOf(append([]string{leader, leader}, natsNodes...)...)
}

// last lets a harm last for a random time. Nothing is awaited here: the time is part of the fault.
func (e *episode) last(atMost time.Duration) {
	time.Sleep(time.Duration(e.random.Int64N(int64(atMost))))
}

// restartSingle starts the single process again, and returns how long it took until a write had its results.
func (e *episode) restartSingle(s *site) time.Duration {
	began := time.Now()
	s.processes[singleName].restart()
	return time.Since(began) + e.stall("")
}

func (e *episode) killSingle(s *site) time.Duration {
	e.last(pace)
	s.processes[singleName].kill()
	return e.restartSingle(s)
}

func (e *episode) pauseSingle(s *site) time.Duration {
	same(e.t, nil, s.processes[singleName].Process.Signal(syscall.SIGSTOP))
	e.last(8 * time.Second)
	same(e.t, nil, s.processes[singleName].Process.Signal(syscall.SIGCONT))
	return e.stall("")
}

func (e *episode) fillDisk(s *site) time.Duration {
	filler := filepath.Join(e.disk, "filler")
	contains(e.t, fmt.Sprint(os.WriteFile(filler, make([]byte, smallDiskMegabytes<<20), 0o600)), "no space")
	s.gateways[singleName].awaitStatus(503, "GET /readyz")
	e.last(time.Second)
	same(e.t, nil, os.Remove(filler))
	return e.stall("")
}

func (e *episode) kill(s *site, victim string) time.Duration {
	e.last(pace)
	s.processes[victim].kill()
	stall := e.stall(victim)
	s.processes[victim].restart()
	return stall
}

// pause stops a process until the others have gone on without it. It then carries out whatever it was sent meanwhile.
func (e *episode) pause(s *site, victim string) time.Duration {
	e.last(pace)
	same(e.t, nil, s.processes[victim].Process.Signal(syscall.SIGSTOP))
	stall := e.stall(victim)
	same(e.t, nil, s.processes[victim].Process.Signal(syscall.SIGCONT))
	return stall
}

// slowLink slows the link of one process down, while a large change goes through it.
func (e *episode) slowLink(s *site) time.Duration {
	slowed := s.links[e.oneOf(tolchainNodes...)]
	slowed.slow.Store(true)
	defer slowed.slow.Store(false)
	e.probe.editInBulk()
	return e.stall("")
}

// damage changes some bytes in one of the files under a folder whose names end in a suffix.
func (e *episode) damage(folder, suffix string, bytes int) {
	var names []string
	same(e.t, nil, filepath.Walk(folder, func(name string, file fs.FileInfo, err error) error {
		if err == nil && strings.HasSuffix(name, suffix) && file.Size() > 0 {
			names = append(names, name)
		}
		return err
	}))
	name := e.oneOf(names...)
	data, err := os.ReadFile(name)
	same(e.t, nil, err)
	for range bytes {
		at := int(e.random.Float64() * float64(len(data)))
		data[at] ^= byte(1 + e.random.IntN(255))
		e.t.Logf("byte %d of %d is damaged in %s", at, len(data), strings.TrimPrefix(name, folder))
	}
	same(e.t, nil, os.WriteFile(name, data, 0o600))
}

// damageProjections kills a process, and damages many bytes of its projections, since much of that file is free space.
func (e *episode) damageProjections(s *site, victim string) {
	s.processes[victim].kill()
	e.damage(filepath.Join(s.folderOf(victim), "projections"), "projections-1.db", 8)
}

func (e *episode) damageSingleProjections(s *site) time.Duration {
	e.damageProjections(s, singleName)
	return e.restartSingle(s)
}

func (e *episode) damageGatewayProjections(s *site) time.Duration {
	victim := e.aGateway()
	e.damageProjections(s, victim)
	s.processes[victim].restart()
	return e.stall("")
}

// damageStore damages a byte of any stream or bucket. Either verify tells of it, and a backup is restored, or nothing is lost.
func (e *episode) damageStore(s *site) (stall time.Duration) {
	e.atRest(func() {
		backup := s.backUp(e.t)
		s.processes[singleName].kill()
		e.damage(filepath.Join(s.data, "nats"), ".blk", 1)
		code, printed := exitOf(e.t, s.settings, "verify")
		e.t.Logf("verify ends with %d: %s", code, printed)
		switch code {
		case 0:
			stall = e.restartSingle(s)
		case 1:
			s.close()
			e.site.Store(startSingle(e.t, e.disk, backup))
			stall = e.stall("")
		default:
			e.t.Fatal("verify has given no verdict")
		}
		e.check()
	})
	return stall
}

// backUpDuringWrites restores the backup elsewhere. It must hold all that was answered before it began.
func (e *episode) backUpDuringWrites(s *site) time.Duration {
	told := e.snapshot()
	restored := startSingle(e.t, e.disk, s.backUp(e.t))
	defer restored.close()
	gateway := restored.gateways[singleName]
	told.checkWrites(e.t, gateway)
	told.checkTeam(e.t, gateway)
	told.checkAccounts(e.t, gateway, true)
	run(e.t, 0, restored.settings, "verify")
	return e.stall("")
}

// move checks a site, and goes on from its backup at one of the other kind.
func (e *episode) move(s *site) (stall time.Duration) {
	e.atRest(func() {
		e.check()
		run(e.t, 0, s.settings, "verify")
		backup := s.backUp(e.t)
		s.close()
		if s.cluster == nil {
			e.site.Store(startLinkedCluster(e.t, backup))
		} else {
			e.site.Store(startSingle(e.t, e.disk, backup))
		}
		stall = e.stall("")
	})
	return stall
}
