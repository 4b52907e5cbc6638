// Package audit checks every hash of the log and the files, compares the projections with the log, and checks and mends the accounts.
package audit

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"time"

	"github.com/nats-io/nats.go"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/projections"
	"tolchain/services/internal/background"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/files"
	"tolchain/services/internal/worker"
	"tolchain/solver"
)

// A Report is the outcome of one check.
type Report struct {
	Subject        string
	SubjectCoded   message.Message `json:"subject_coded,omitzero"`
	Lines, Changes int             // projects and branches, and their changes
	OfAccounts     bool            `json:",omitempty"` // it is about no changes
	Files          int             `json:",omitempty"` // how many were checked, if it is about the files
	Faults         []string
	FaultsCoded    []message.Message `json:"faults_coded,omitempty"` // one for each of Faults
	Named          files.Index       `json:"-"`                      // the files that the changes name, if it is about the log
}

const maxFaults = 100

func newReport(subject message.Message) Report {
	return Report{Subject: subject.Text, SubjectCoded: subject}
}

func projectionsSubject() message.Message { return message.New("audit.projections", "the projections") }

func (r *Report) add(fault message.Message) {
	if len(r.Faults) < maxFaults {
		r.Faults, r.FaultsCoded = append(r.Faults, fault.Text), append(r.FaultsCoded, fault)
	}
}

// fault adds the error of a project or a branch, if there is one.
func (r *Report) fault(line string, err error) {
	if err != nil {
		r.add(message.At(line, message.Of(err)))
	}
}

// withCodes fills in the coded fields, which the report of a gateway of an earlier release lacks.
func (r Report) withCodes() Report {
	if r.SubjectCoded.Text == "" {
		r.SubjectCoded = message.Plain(r.Subject)
	}
	for i := len(r.FaultsCoded); i < len(r.Faults); i++ {
		r.FaultsCoded = append(r.FaultsCoded, message.Plain(r.Faults[i]))
	}
	return r
}

// Unreadable returns the report on projections that could not be opened.
func Unreadable(cause error) Report {
	report := newReport(projectionsSubject())
	report.add(message.New("audit.unreadable", "%v; the next start rebuilds them", cause))
	return report
}

// Log reads every change, checks its hash and its place, and folds it.
func Log(ctx context.Context, b *broker.Broker) (Report, error) {
	report := newReport(message.New("audit.log", "the log"))
	report.Named = files.Index{}
	lines, err := b.Log.Projects(ctx)
	if err != nil {
		return report, err
	}
	for _, line := range lines {
		m := &model.Model{}
		failure := b.Log.Read(ctx, line, events.Head{}, func(r events.Record) (err error) {
			m, err = r.Change.Fold(m)
			report.Changes++
			report.Named.Note(line, r.Change)
			return err
		})
		if failure == nil {
			failure = b.Log.Verify(ctx, line)
		}
		if failure != nil && !errors.Is(failure, events.ErrDamaged) {
			return report, failure
		}
		report.Lines++
		report.fault(line, failure)
	}
	marks, err := b.Log.DamagedMarks(ctx)
	for _, line := range marks {
		report.add(DamagedMark(line))
	}
	return report, err
}

// Projections compares a store's changes, models and settled results with what the log gives.
func Projections(ctx context.Context, b *broker.Broker, store *projections.Store) Report {
	report := newReport(projectionsSubject())
	for _, s := range store.Projects() {
		report.Lines, report.Changes = report.Lines+1, report.Changes+s.Revision
		if s.DamageCoded != nil {
			report.fault(s.ID, s.DamageCoded.Err())
		} else if s.Damage != "" {
			report.fault(s.ID, errors.New(s.Damage))
		}
		report.fault(s.ID, compare(ctx, b, store, s))
	}
	return report
}

func compare(ctx context.Context, b *broker.Broker, store *projections.Store, s projections.Summary) error {
	results, err := store.Results(s.ID, 0)
	if err != nil {
		return err
	}
	m, reached := &model.Model{}, 0
	var page []json.RawMessage
	err = b.Log.Read(ctx, s.ID, events.Head{}, func(r events.Record) (err error) {
		if r.Head.Revision > s.Revision {
			return nil
		}
		reached = r.Head.Revision
		if len(page) == 0 {
			page, err = store.Changes(s.ID, reached, s.Revision, 2000)
		}
		if err != nil || len(page) == 0 || !bytes.Equal(page[0], r.JSON) {
			return broker.WithCause(message.Errorf("audit.change_differs", "its change %d is not that of the log", reached), err)
		}
		if m, err = r.Change.Fold(m); err != nil {
			return err
		}
		page = page[1:]
		if len(page) == 0 {
			if stored, err := store.Model(s.ID, reached); err != nil || len(model.Diff(stored, m)) > 0 {
				return broker.WithCause(message.Errorf("audit.model_differs", "its model at revision %d is not that of the log", reached), err)
			}
		}
		if reached == results.Revision && !results.Refining && results.Error == "" {
			return compareResults(ctx, m, results)
		}
		return nil
	})
	if err == nil && reached < s.Revision {
		err = message.Errorf("audit.ahead_of_log", "it has revision %d, and the log ends at %d", s.Revision, reached)
	}
	return err
}

func compareResults(ctx context.Context, m *model.Model, stored projections.Results) error {
	solved, err := solver.Solve(ctx, m, background.Solving())
	if err != nil {
		return err
	}
	fresh, err := worker.Encode(stored.Revision, m, solved)
	a, _ := json.Marshal(fresh) // Both hold what was read as JSON.
	b, _ := json.Marshal(stored)
	if err == nil && !bytes.Equal(a, b) {
		err = message.Errorf("audit.results_differ", "its results at revision %d are not those that solving gives", stored.Revision)
	}
	return err
}

// Serve answers the calls of Ask with the checks of a store: at once with an empty message, and then with its report.
func Serve(ctx context.Context, b *broker.Broker, store *projections.Store, keeper *Keeper) (*nats.Subscription, error) {
	return b.Conn.Subscribe(broker.AuditSubject, func(msg *nats.Msg) {
		_ = msg.Respond(nil)
		background.Run(func() {
			report := Projections(ctx, b, store)
			for _, finding := range keeper.Findings().Messages() {
				report.add(finding)
			}
			host, _ := os.Hostname()
			report.SubjectCoded = message.New("audit.projections_of", "the projections of process %d on %s", os.Getpid(), host)
			report.Subject = report.SubjectCoded.Text
			data, _ := json.Marshal(report) // texts and numbers
			_ = msg.Respond(data)
		})
	})
}

// Ask has each running gateway check its projections.
func Ask(ctx context.Context, b *broker.Broker) (reports []Report, err error) {
	replies, err := b.Conn.SubscribeSync(b.Conn.NewInbox())
	if err != nil {
		return nil, err
	}
	defer func() { _ = replies.Unsubscribe() }()
	err = b.Conn.PublishRequest(broker.AuditSubject, replies.Subject, nil)
	for working := 0; err == nil; {
		patience := time.Second // for a gateway to say that it has begun
		if working > 0 {
			patience = time.Hour
		}
		waiting, cancel := context.WithTimeout(ctx, patience)
		msg, failure := replies.NextMsgWithContext(waiting)
		cancel()
		switch {
		case failure != nil && working == 0 && ctx.Err() == nil:
			return reports, nil
		case failure != nil:
			return reports, failure
		case len(msg.Data) == 0:
			working++
		default:
			var report Report
			err = json.Unmarshal(msg.Data, &report)
			working, reports = working-1, append(reports, report.withCodes())
		}
	}
	return reports, err
}
