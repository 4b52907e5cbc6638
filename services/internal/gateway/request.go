package gateway

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"tolchain/projections"
	"tolchain/services/internal/team"
)

// catchUp is how long a request waits for a revision that may still be on its way from another gateway.
const catchUp = 2 * time.Second

// body reads a request's body, which must be of one of the types if it names one.
func body(w http.ResponseWriter, r *http.Request, limit int64, types ...string) ([]byte, error) {
	if given := r.Header.Get("Content-Type"); given != "" {
		if media, _, _ := mime.ParseMediaType(given); !slices.Contains(types, media) {
			return nil, refuse(http.StatusUnsupportedMediaType, "Content-Type", "the body must be %s, not %.100q", strings.Join(types[:min(len(types), 2)], " or "), given)
		}
	}
	tooLarge := refuse(http.StatusRequestEntityTooLarge, "", "the body is past the limit of %d KiB", limit>>10)
	if limit >= 1<<20 {
		tooLarge = refuse(http.StatusRequestEntityTooLarge, "", "the body is past the limit of %d MiB", limit>>20)
	}
	if r.ContentLength > limit {
		return nil, tooLarge
	}
	control := http.NewResponseController(w)
	_ = control.SetReadDeadline(time.Now().Add(sendTime))
	data, err := io.ReadAll(http.MaxBytesReader(w, r.Body, limit))
	if errors.As(err, new(*http.MaxBytesError)) {
		return nil, tooLarge
	} else if err != nil {
		return nil, refuse(http.StatusBadRequest, "", "the body could not be read: %v", err)
	}
	_ = control.SetReadDeadline(time.Time{})
	return data, nil
}

// form reads a small JSON object. No body is an empty one.
func form(w http.ResponseWriter, r *http.Request, into any) error {
	data, err := body(w, r, 64<<10, "application/json")
	if err != nil || len(data) == 0 {
		return err
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(into); err != nil {
		return refuse(http.StatusUnprocessableEntity, "", "the body is not the JSON object that this route takes: %v", err)
	}
	return nil
}

// number reads a query parameter that is a whole number, or returns otherwise if there is none.
func number(r *http.Request, name string, otherwise int) (int, error) {
	query := r.URL.Query()
	if !query.Has(name) {
		return otherwise, nil
	}
	value, err := strconv.Atoi(query.Get(name))
	if err != nil || value < 0 {
		return 0, refuse(http.StatusBadRequest, name, "%s is %.40q, and must be a whole number", name, query.Get(name))
	}
	return value, nil
}

// await waits for a while until a project's summary meets a condition, and returns the last that it saw.
func (g *Gateway) await(ctx context.Context, id string, patience time.Duration, condition func(projections.Summary) bool) (s projections.Summary, met bool) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	met = g.projector.Await(ctx, func() bool {
		s = g.projector.Store.Summary(id)
		return condition(s)
	})
	return s, met
}

// current waits until the projections have caught up after a start, so that no read shows less than was answered.
func (g *Gateway) current(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, 30*time.Second)
	defer cancel()
	if !g.projector.Await(ctx, g.projector.Ready) {
		return refuse(http.StatusServiceUnavailable, "", "the projections are being rebuilt from the log; try again")
	}
	return nil
}

// revision returns the line of a request, and the revision that a parameter names or else the newest. A baseline stands
// for its revision.
func (g *Gateway) revision(r *http.Request, parameter string) (line string, revision int, err error) {
	in := scopeOf(r)
	if revision, err = number(r, parameter, -1); err != nil {
		return "", 0, err
	}
	if baseline, err := baselineOf(r); err != nil {
		return "", 0, err
	} else if baseline != nil && parameter == "revision" {
		revision = baseline.Revision
	}
	if in.role == "" {
		return "", 0, noProject(in.project)
	}
	s, _ := g.await(r.Context(), in.line, catchUp, func(s projections.Summary) bool { return s.Revision >= revision })
	switch {
	case revision > s.Revision || revision == 0:
		return "", 0, refuse(http.StatusNotFound, parameter, "there is no revision %d; the newest is %d", revision, s.Revision)
	case revision < 0:
		revision = s.Revision
	}
	return in.line, revision, nil
}

// baselineOf returns the baseline that a request names by its number, or nil.
func baselineOf(r *http.Request) (*team.Baseline, error) {
	n, err := number(r, "baseline", -1)
	if in := scopeOf(r); err == nil && n >= 0 && in.proposal == nil && in.role != "" {
		return team.Numbered(in.team.Baselines, "baseline", n)
	} else if err == nil && n >= 0 {
		err = refuse(http.StatusBadRequest, "baseline", "only the main line has baselines")
	}
	return nil, err
}
