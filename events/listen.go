package events

import "sync"

// A listener is told of one project's changes as this process appends them.
type listener struct{ hear func(Head, []byte) }

// listeners holds the *listener of each project.
type listeners struct{ sync.Map }

// Listen shows hear the head and the JSON of each change of a project that this very Log appends, as soon as the server has
// acknowledged it. That is sooner than any reader could, and is no substitute for reading: other processes append too.
// Hear must not block. A project has one listener, the latest, until that is stopped.
func (l *Log) Listen(project string, hear func(head Head, data []byte)) (stop func()) {
	own := &listener{hear}
	l.listeners.Store(project, own)
	return func() { l.listeners.CompareAndDelete(project, own) }
}

func (all *listeners) tell(project string, head Head, data []byte) {
	if one, there := all.Load(project); there {
		one.(*listener).hear(head, data)
	}
}
