package app

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"time"

	"tolchain/events"
	"tolchain/projections"
	"tolchain/services/internal/files"
	"tolchain/services/internal/team"
)

// MaxFileSize is the most bytes that a project's file may have.
const MaxFileSize = 256 << 20

// A FileList has the files of a project, in the order of their last uploads.
type FileList struct {
	Files []*team.File `json:"files"`
}

// Uploaded is the answer to an upload.
type Uploaded struct {
	ID       string `json:"id"`
	Size     int64  `json:"size"`
	Revision int    `json:"revision"` // of the main line, from which on the project has the file
}

// StoreFile puts a file's content into the store, where it is of no project until AddFile names it. It refuses what it can
// before it reads, by the size that the sender has stated, which is 0 if unknown. The caller bounds the content by MaxFileSize.
func (a *App) StoreFile(ctx context.Context, s *Scope, name string, statedSize int64, content io.Reader) (Uploaded, error) {
	if err := s.Team.PermitFile(s.Role, name, statedSize); err != nil {
		return Uploaded{}, err
	}
	if trouble := a.Trouble(); trouble.Text != "" {
		return Uploaded{}, refuse(Unavailable, "", "app.not_stored_in_trouble", "this write was not stored: %s; send it again later", trouble)
	}
	if err := a.roomForFile(statedSize); err != nil {
		return Uploaded{}, err
	}
	// The context ends when the sender goes. A chunk that is given up on its way could arrive after the others are removed.
	upload := files.Begin(context.WithoutCancel(ctx), a.Broker)
	defer upload.Close()
	size, err := a.copyWhileRoom(ctx, upload, content)
	if err != nil {
		return Uploaded{}, err
	}
	if size == 0 {
		return Uploaded{}, refuse(Invalid, "", "app.file_empty", "the file is empty; send its content as the body")
	}
	return Uploaded{ID: upload.ID(), Size: size}, upload.Keep()
}

// copyWhileRoom looks at the disk before each step, since the size may be unknown, and other uploads take room too.
func (a *App) copyWhileRoom(ctx context.Context, to io.Writer, from io.Reader) (size int64, err error) {
	const step = 1 << 20
	for ctx.Err() == nil {
		if err := a.roomForFile(step); err != nil {
			return size, err
		}
		copied, err := io.Copy(to, io.LimitReader(from, step))
		if size += copied; err != nil || copied < step {
			return size, err
		}
	}
	return size, ctx.Err()
}

func (a *App) roomForFile(size int64) error {
	if err := a.Broker.RoomForFile(size); err != nil {
		return refuse(Unavailable, "", "app.not_stored", "this write was not stored: %s", err)
	}
	return nil
}

// AddFile gives a project the content that StoreFile has stored, under a name.
func (a *App) AddFile(ctx context.Context, w Write, name string, stored Uploaded) (Uploaded, error) {
	written, err := a.Act(ctx, w, team.Request{Act: team.AddFile, Name: name, File: stored.ID, Size: stored.Size})
	stored.Revision = written.Revision
	return stored, err
}

// Files lists the files of a scope's project.
func (a *App) Files(s *Scope) (FileList, error) {
	state, err := a.History.Team(s.Project)
	if err != nil {
		return FileList{}, err
	}
	return FileList{append([]*team.File{}, state.Files...)}, nil
}

// File returns a file of a scope's project. It refuses that of another project just as one that does not exist.
func (a *App) File(ctx context.Context, s *Scope, id string) (*team.File, error) {
	if s.Guest != nil {
		return a.guestFile(s, id)
	}
	file := s.Team.File(id)
	if file == nil && !a.InTrouble() { // Another gateway may just have answered its upload.
		end, _ := a.Broker.Log.End(ctx)
		a.Await(ctx, s.Project, catchUp, func(projections.Summary) bool { return a.Projector.Store.Cursor().Sequence >= end })
		state, err := a.History.Team(s.Project)
		if err != nil {
			return nil, err
		}
		file = state.File(id)
	}
	if file == nil {
		return nil, noFile(id)
	}
	return file, nil
}

func noFile(id string) error {
	return refuse(NotFound, "file", "app.no_file", "the project has no file %.80q", id)
}

// OpenFile returns the content of a file. It reads it through once before that, so that damage is a refusal, and not an
// answer that breaks off.
func (a *App) OpenFile(ctx context.Context, file *team.File) (io.ReadCloser, error) {
	if err := files.Check(ctx, a.Broker, file.ID); errors.Is(err, files.ErrDamaged) {
		slog.Error("a file is damaged; check the disk", "file", file.ID)
		return nil, &Refusal{Kind: Damaged, Field: "file", Message: files.Damage(file.Name)}
	} else if err != nil {
		return nil, err
	}
	return files.Open(ctx, a.Broker, file.ID)
}

// abandonedAfter is the age from which content that no project names is taken to have no upload under way.
const abandonedAfter = 2 * time.Hour

// SweepFiles removes the content that uploads have left, and that no project names.
func (a *App) SweepFiles(ctx context.Context) error {
	if err := a.awaitReady(ctx); err != nil {
		return err
	}
	named := map[string]bool{}
	for _, summary := range a.Projector.Store.Projects() {
		if !events.IsProjectID(summary.ID) {
			continue
		}
		state, err := a.History.Team(summary.ID)
		if err != nil {
			return err
		}
		for _, file := range state.Files {
			named[file.ID] = true
		}
	}
	return files.Sweep(ctx, a.Broker, time.Now().Add(-abandonedAfter), func(id string) bool { return named[id] })
}
