package notices

import (
	"errors"
	"mime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"tolchain/projections"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/app"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/broker/brokertest"
	"tolchain/services/internal/language"
	"tolchain/services/internal/metrics"
)

// The tests of whole deliveries are those of the package services.

func same(t *testing.T, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("(-want +got)\n%s", diff)
	}
}

func TestTheMailOfAVerdictQuotesEachLineOfTheReason(t *testing.T) {
	n := notice{Type: VerdictTurned, Data: facts{
		Project: "p", ProjectName: "Gear\nbox", Revision: 14, URL: "SERVER/page", Author: "Anna", Text: "Cheaper\r\nThe change: elsewhere",
		Verdict: &turn{From: "pass", To: "fail", Failing: 3, Change: 12, Cause: &projections.Cause{Path: "requirements/gap", Name: "End play", View: "made"}},
	}}
	same(t, `The verdict of Gear box has turned from “pass” to “fail”, as of revision 14.
Cause: End play (gap), as made.
Other entries that do not hold: 2.
It turned with revision 12, by Anna.

> Cheaper
> The change: elsewhere

SERVER/page
The change: SERVER/projects/p/history?before=13

Choose which notices you get: SERVER/notices
`, letterOf(n, "SERVER").body(language.English))
}

func TestASubjectIsReadAsItWasWritten(t *testing.T) {
	for _, subject := range []string{"Plain", strings.Repeat("Редуктор ", 20), "=?UTF-8?q?a?= " + strings.Repeat("𝛔", 30)} {
		encoded := encodedSubject(subject)
		same(t, subject, brokertest.Must(new(mime.WordDecoder).DecodeHeader(encoded)))
		for word := range strings.FieldsSeq(encoded) {
			same(t, true, len(word) <= 75)
		}
	}
}

func TestOnlyAStatusThatMayPassIsTriedAgain(t *testing.T) {
	same(t, nil, errorOfStatus(204))
	for status, final := range map[int]bool{301: true, 400: true, 410: true, 408: false, 429: false, 500: false, 503: false} {
		err := errorOfStatus(status)
		same(t, []bool{true, final}, []bool{err != nil, errors.As(err, new(refusedError))})
	}
}

func newService(t *testing.T) (*Service, *broker.Broker) {
	b := brokertest.Open(t)
	return New(&app.App{Broker: b}, accounts.New(b, "", false), metrics.New()), b
}

func TestNothingIsMadeOrStartedWhileNoticesAreOff(t *testing.T) {
	s, b := newService(t)
	ctx, running := brokertest.Context(t), map[task]func(){}
	before := brokertest.Must(b.JS.AccountInfo(ctx)).Streams
	same(t, nil, s.adjust(ctx, running))
	same(t, 0, brokertest.Must(s.Deliveries(ctx)).Waiting)
	same(t, []int{0, before}, []int{len(running), brokertest.Must(b.JS.AccountInfo(ctx)).Streams})
}

func TestTheQueueDropsCopiesAndIsBoundedForEachReceiver(t *testing.T) {
	s, b := newService(t)
	ctx := brokertest.Context(t)
	brokertest.Must(s.Change(ctx, "http://127.0.0.1", Change{}))
	shared := brokertest.Must(s.shared(ctx))
	config := shared.Queue.CachedInfo().Config
	config.MaxMsgsPerSubject = 2
	brokertest.Must(b.JS.UpdateStream(ctx, config))
	for _, id := range []string{"1", "1", "2", "3"} {
		same(t, nil, s.push(ctx, shared, "dead", parcel{Notice: notice{ID: id}}))
	}
	same(t, nil, s.push(ctx, shared, "other", parcel{Notice: notice{ID: "3"}}))
	list := brokertest.Must(s.Deliveries(ctx))
	same(t, []int{3, 1}, []int{list.Waiting, len(list.Deliveries)})
	same(t, []string{"3", "notices.queue_full"}, []string{list.Deliveries[0].Notice, list.Deliveries[0].ErrorCoded.Code})
}

func TestALostCursorDoesNotTellThePastAgain(t *testing.T) {
	s, b := newService(t)
	ctx := brokertest.Context(t)
	head := brokertest.Append(t, b, "p", "tolchain: 1\nname: A", "tolchain: 1\nname: B")
	same(t, head.Sequence, brokertest.Must(s.resume(ctx, brokertest.Must(s.shared(ctx)))))
}
