package services_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"tolchain/services/internal/server"
)

func init() {
	const hooks = "/notices/webhooks"
	topics = append(topics, topic{values: []string{"{webhook}", "x"}, rows: []row{
		{"GET /notices", "", "vidtox", 200, nil},
		{"PATCH /notices", `{"language": "ru"}`, "vidtox", 200, nil},
		{"POST /notices/confirmations", "", "vidtox", 409, nil},
		{"POST /notices/confirm", `{"token": "x"}`, "vidtox", 422, nil},
		{"GET /notices/settings", "", "", 0, nil},
		{"PATCH /notices/settings", "{}", "", 0, nil},
		{"PUT /notices/mail", "{}", "", 0, nil},
		{"DELETE /notices/mail", "", "", 0, nil},
		{"POST /notices/mail/test", "{}", "", 0, nil},
		{"POST " + hooks, "{}", "", 0, nil},
		{"PUT " + hooks + "/{webhook}", "{}", "", 0, nil},
		{"DELETE " + hooks + "/{webhook}", "", "", 0, nil},
		{"POST " + hooks + "/{webhook}/test", "", "", 0, nil},
		{"GET /notices/deliveries", "", "", 0, nil},
	}})
}

const (
	noticeSettings = "/api/v1/notices/settings"
	shim           = "tolchain: 1\nname: Shim\ndimensions: {a: 15 ±0.1, b: 15 ±0.1}\nrequirements: {gap: {name: The gap, formula: a, limits: 15 ±0.2}}\n"
)

// noticed starts a server with the shim as the project p, whose notices wait for nothing, and are tried again soon.
func noticed(t *testing.T, config server.Config) *client {
	t.Parallel()
	c := start(t, config)
	c.do("PUT p/model", shim)
	c.setTiming(0, 0, 0.05)
	return c
}

// setTiming sets the timing of notices, with ten retries.
func (c *client) setTiming(quiet, gap, retry float64) {
	retries := strings.Repeat(fmt.Sprint(",", retry), 10)[1:]
	c.do("PATCH "+noticeSettings, fmt.Sprintf(`{"timing": {"quiet": %g, "gap": %g, "retries": [%s]}}`, quiet, gap, retries))
}

func (c *client) remark(text string) {
	c.do("POST p/threads", fmt.Sprintf(`{"entry": "dimensions/a", "text": %q}`, text))
}

// lastDelivery waits until the newest try has an outcome, and the queue a length, and returns the list.
func (c *client) lastDelivery(outcome string, waiting int) (list document) {
	c.t.Helper()
	until(c.t, "a delivery that is "+outcome, func() bool {
		list = c.do("GET /api/v1/notices/deliveries", "")
		return list.at("deliveries/0/outcome") == outcome && list.at("waiting") == float64(waiting)
	})
	return list
}

func (d document) joined(paths ...string) string {
	values := make([]string, len(paths))
	for i, path := range paths {
		values[i] = fmt.Sprint(d.at(path))
	}
	return strings.Join(values, " | ")
}

func TestATurnOfTheVerdictIsPostedWithItsCauseAndThePastIsNot(t *testing.T) {
	c := noticed(t, server.Config{})
	ann := c.person("ann", "designer")
	c.remark("@ann, before")
	c.do("PATCH p/model", resize("a", 300))
	c.do("PATCH p/model", resize("a", 100))
	h, other := c.hook(200, ""), c.hook(200, `, "projects": ["q"], "kinds": ["verdict"]`)

	broke := ann.do("PATCH p/model?reason=Cheaper", resize("a", 300)).revision()
	post := h.next()
	same(t, "verdict | p | Shim | ann | Cheaper", post.joined("type", "data/project", "data/project_name", "data/author", "data/text"))
	same(t, fmt.Sprint("pass | fail | The gap | ", broke), post.joined("data/verdict/from", "data/verdict/to", "data/verdict/cause/name", "data/verdict/change"))
	same(t, c.url+"/projects/p/requirements/gap", post.at("data/url"))

	c.do("PATCH p/model", resize("a", 400))
	c.do("GET p/results", "")
	c.do("PATCH p/model", resize("a", 100))
	same(t, "fail | pass | requirements/gap", h.next().joined("data/verdict/from", "data/verdict/to", "data/verdict/former_cause/path"))

	c.do("PUT q/model", shim)
	c.do("PATCH q/model", resize("a", 300))
	same(t, "q | pass | fail", other.next().joined("data/project", "data/verdict/from", "data/verdict/to"))
}

func TestABurstOfEditsIsOneNoticeThatNamesTheEditThatTurnedIt(t *testing.T) {
	c := noticed(t, server.Config{})
	ann, h := c.person("ann", "designer"), c.hook(200, "")
	c.setTiming(3600, 0, 0.05)
	c.do("PATCH p/model", resize("b", 110))
	broke := ann.do("PATCH p/model", resize("a", 300)).revision()
	c.do("PATCH p/model", resize("b", 120))
	last := c.do("PATCH p/model", resize("b", 130)).revision()
	c.setTiming(0, 3600, 0.05)
	same(t, fmt.Sprintf("ann | %d | %d", broke, last), h.next().joined("data/author", "data/verdict/change", "data/revision"))

	// Within the gap, the verdict turns and turns back untold.
	c.do("PATCH p/model", resize("a", 100))
	c.do("GET p/results", "")
	c.do("PATCH p/model", resize("a", 300))
	c.remark("@ann")
	same(t, "mention", h.next().at("type"))
}

func TestAWebhookIsTriedAgainAfter500AndNotAfterARefusal(t *testing.T) {
	c := noticed(t, server.Config{})
	c.person("ann", "viewer")
	c.setTiming(0, 0, 0.2)
	h := c.hook(500, "")
	c.person("outsider", "")
	c.remark("@ann @outsider")
	first := h.next()
	same(t, "[ann]", first.joined("data/mentioned"))
	h.status.Store(200)
	same(t, first.text, h.taken().text)
	list := c.lastDelivery("sent", 0)
	same(t, "retrying | the receiver answered with the status 500", list.joined("deliveries/1/outcome", "deliveries/1/error"))
	conformance(t, c)("GET /notices/deliveries", list)
	contains(t, c.do("GET /metrics", "").text, "tolchain_notices_sent_total 1\n")

	h.status.Store(410)
	c.remark("@ann again")
	same(t, 1.0, c.lastDelivery("failed", 0).at("deliveries/0/try"))

	c.setTiming(0, 0, 0)
	h.status.Store(503)
	c.remark("@ann once more")
	until(t, "the last try", func() bool { return c.lastDelivery("failed", 0).at("deliveries/0/try") == 11.0 })
}

func TestARedirectIsNotFollowed(t *testing.T) {
	c := noticed(t, server.Config{})
	var reached atomic.Bool
	target := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { reached.Store(true) }))
	defer target.Close()
	redirecting := httptest.NewServer(http.RedirectHandler(target.URL, http.StatusTemporaryRedirect))
	defer redirecting.Close()
	id := c.do("POST /api/v1/notices/webhooks", fmt.Sprintf(`{"url": %q}`, redirecting.URL)).at("id")
	tried := c.do(fmt.Sprint("POST /api/v1/notices/webhooks/", id, "/test"), "")
	same(t, "failed | notices.redirect", tried.joined("outcome", "error_coded/code"))
	same(t, false, reached.Load())
}

func TestAReceiverThatHangsHoldsUpNeitherEditsNorOthersAndItsNoticesSurviveARestart(t *testing.T) {
	data := t.TempDir()
	c := noticed(t, server.Config{Data: data})
	c.person("ann", "viewer")
	hanging, sound := c.hook(0, ""), c.hook(200, "")
	c.do("PATCH p/model", resize("a", 300))
	waiting := map[any]bool{hanging.next().at("id"): true}
	same(t, "verdict", sound.next().at("type"))
	for i := range 3 {
		c.do("PATCH p/model?reason=@ann", resize("b", 101+i))
		waiting[sound.next().at("id")] = true
	}
	same(t, 4, len(waiting))
	c.lastDelivery("sent", 4)
	same(t, 0, len(hanging.posts)) // Its first request is still open.
	c.stop()

	hanging.status.Store(200)
	same(t, nil, os.RemoveAll(filepath.Join(data, "projections"))) // Everything is solved again, as after an upgrade.
	c = start(t, server.Config{Data: data})
	for range 4 {
		delete(waiting, hanging.next().at("id"))
	}
	same(t, 0, len(waiting))
	c.do("GET p/results", "")
	c.do("PATCH p/model", resize("a", 100))
	same(t, "fail | pass", sound.next().joined("data/verdict/from", "data/verdict/to"))
}

func TestARestoredCopyHasTheSettingsAndSendsNothingUntilItIsResumed(t *testing.T) {
	data, copied, file := t.TempDir(), t.TempDir(), filepath.Join(t.TempDir(), "backup")
	c := noticed(t, server.Config{Data: data})
	c.person("ann", "viewer").do("PATCH /api/v1/notices", `{"language": "ru", "kinds": []}`)
	h := c.hook(200, "")
	c.remark("@ann, in the original")
	h.next()
	c.lastDelivery("sent", 0)
	c.stop()
	backup, err := os.Create(file)
	same(t, nil, err)
	defer func() { _ = backup.Close() }()
	_, err = server.Backup(t.Context(), server.Config{Data: data}, backup)
	same(t, nil, err)
	_, err = server.Restore(t.Context(), server.Config{Data: copied}, backup)
	same(t, nil, err)

	c = start(t, server.Config{Data: copied})
	same(t, "true | "+h.url, c.do("GET "+noticeSettings, "").joined("paused", "webhooks/0/url"))
	same(t, "ru | []", c.as(c.do("POST /signin", login("ann", "long enough now"))).do("GET /api/v1/notices", "").joined("language", "kinds"))
	c.remark("@ann, while paused")
	c.do("PATCH "+noticeSettings, `{"paused": false}`)
	h.status.Store(500)
	c.setTiming(0, 0, 3600)
	c.remark("@ann, resumed")
	same(t, "@ann, resumed", h.next().at("data/text"))

	c.lastDelivery("retrying", 1)
	same(t, "[]", c.do("DELETE /api/v1/notices/webhooks/"+h.id, "").joined("webhooks"))
	c.lastDelivery("retrying", 0)
}

func TestTwoGatewaysSendEachNoticeOnce(t *testing.T) {
	_, url := outsideBroker(t)
	c := noticed(t, server.Config{NATS: url})
	second := start(t, server.Config{NATS: url, Roles: []string{"gateway"}})
	c.person("ann", "viewer")
	h := second.hook(200, "")
	same(t, h.id, c.do("GET "+noticeSettings, "").at("webhooks/0/id"))
	seen := map[any]bool{}
	for _, tolerance := range []int{300, 100, 300} {
		c.do("PATCH p/model?reason=@ann", resize("a", tolerance))
		seen[h.next().at("id")], seen[h.next().at("id")] = true, true
	}
	c.lastDelivery("sent", 0)
	same(t, []int{6, 0}, []int{len(seen), len(h.posts)})
}

// mailed returns a server that sends mail to the returned post office.
func mailed(t *testing.T) (*client, *postOffice) {
	c, office := noticed(t, server.Config{}), newPostOffice(t, "starttls")
	c.do("PUT /api/v1/notices/mail", office.json())
	return c, office
}

func TestAnAddressGetsNothingButItsConfirmationUntilItIsConfirmed(t *testing.T) {
	c, office := mailed(t)
	ann, bob := c.person("ann", "viewer"), c.person("bob", "viewer")
	office.subscribe(bob, "bob@example.com", "")
	same(t, false, ann.do("PATCH /api/v1/notices", `{"address": "ann@example.com"}`).at("confirmed"))
	token := fmt.Sprintf(`{"token": %q}`, confirmationToken.FindStringSubmatch(office.next().body)[1])
	c.remark("@ann @bob")
	same(t, "bob@example.com", office.next().to)

	bob.want(422, "POST /api/v1/notices/confirm", token)
	same(t, true, ann.do("POST /api/v1/notices/confirm", token).at("confirmed"))
	same(t, false, ann.do("PATCH /api/v1/notices", `{"address": "other@example.com"}`).at("confirmed"))
	ann.want(422, "POST /api/v1/notices/confirm", token)
	for range 3 {
		ann.want(204, "POST /api/v1/notices/confirmations", "")
	}
	contains(t, ann.want(409, "POST /api/v1/notices/confirmations", "").text, "5 confirmations a day")
}

func TestMailsGoToThoseWhomTheyConcernInTheirLanguage(t *testing.T) {
	c, office := mailed(t)
	ann, peter, tom := c.person("ann", "designer"), c.person("Пётр Ильич", "designer"), c.person("tom", "technologist")
	office.subscribe(ann, "ann@example.com", `, "kinds": ["proposal", "mention"]`)
	office.subscribe(peter, "peter@example.com", `, "language": "ru"`)
	office.subscribe(tom, "tom@example.com", `, "kinds": ["proposal"]`)

	ann.do("POST p/proposals", `{"title": "Open a", "reason": "Cheaper"}`)
	ann.do("PATCH p/proposals/1/model", resize("a", 300))
	ann.do("POST p/proposals/1/submit", "")
	got := office.next()
	same(t, []string{"peter@example.com", "Shim: «Open a» ждёт вашего рассмотрения"}, []string{got.to, got.subject})
	contains(t, got.body, "> Cheaper\n\n"+c.url+"/projects/p/proposals/1/review\n")

	peter.do("POST p/proposals/1/approve", "")
	merged := peter.do("POST p/proposals/1/merge", "").revision()
	got = office.next()
	same(t, []string{"peter@example.com", "Shim: новый итог — «не годен»"}, []string{got.to, got.subject})
	contains(t, got.body, fmt.Sprintf("Причина: The gap (gap).\nИтог изменила ревизия %d, автор — ann.", merged))

	peter.remark("@Пётр Ильич, @tom and @ANN:\nlook")
	got = office.next()
	same(t, []string{"ann@example.com", "Shim: Пётр Ильич has mentioned you"}, []string{got.to, got.subject})
	contains(t, got.body, "> look\n\n"+c.url+"/projects/p/history?entry=dimensions%2Fa\n")
	c.lastDelivery("sent", 0)
	same(t, 0, len(office.letters))
}

func TestAProposalOfTheLibraryIsMailedToAGroupAtItsFixedAddress(t *testing.T) {
	t.Parallel()
	c, provider := withProvider(t, server.Config{})
	office, login := newPostOffice(t, "none"), employee("ada", "design")
	login.Claims["email"], login.Claims["email_verified"] = "ada@example.com", true
	ada, _ := c.signOn(provider, login, "/")
	same(t, "address", ada.want(409, "PATCH /api/v1/notices", `{"address": "home@example.com"}`).at("field"))
	shareSpacer(c, "pump")
	c.do("PUT pump/groups/design", `{"role": "designer"}`)
	c.do("PUT /api/v1/notices/mail", office.json())
	c.do("PATCH spacers/model", widenSpacer)
	c.do("POST spacers/publications", releaseB)
	got := office.next()
	same(t, "ada@example.com", got.to)
	contains(t, got.body, c.url+"/projects/pump/proposals/1/review")
}

func TestAMemberWhoIsRemovedWhileAMailWaitsDoesNotGetIt(t *testing.T) {
	c, office := mailed(t)
	c.setTiming(0, 0, 0.5)
	office.subscribe(c.person("ann", "viewer"), "ann@example.com", "")
	office.refusal.Store(451)
	c.remark("@ann")
	c.lastDelivery("retrying", 1)
	c.do("DELETE p/members/ann", "")
	list := c.lastDelivery("retrying", 0)
	same(t, false, strings.Contains(list.text, `"failed"`))

	office.refusal.Store(550)
	c.do("PUT p/members/ann", `{"role": "viewer"}`)
	c.remark("@ann")
	same(t, "ann | 1", c.lastDelivery("failed", 0).joined("deliveries/0/to", "deliveries/0/try"))
}

func TestUsersTextStaysTextInASubject(t *testing.T) {
	c, office := mailed(t)
	office.subscribe(c.person("ann", "viewer"), "ann@example.com", "")
	for name, want := range map[string]string{
		"Shim\r\nBcc: eve@example.com": "Shim Bcc: eve@example.com",
		"=?UTF-8?q?a=0D=0Ab?=":         "=?UTF-8?q?a=0D=0Ab?=",
	} {
		c.do("PATCH p/model?reason=@ann", fmt.Sprintf(`{"name": %q}`, name))
		got := office.next()
		same(t, []string{"ann@example.com", want + ": admin has mentioned you", ""}, []string{got.to, got.subject, got.header.Get("Bcc")})
	}
}

func TestMailIsEncryptedUnlessTheOwnerSaysOtherwiseAndSecretsDoNotComeBack(t *testing.T) {
	c := noticed(t, server.Config{})
	conforms := conformance(t, c)
	test := func(settings string) document {
		conforms("PUT /notices/mail", c.do("PUT /api/v1/notices/mail", settings))
		return c.do("POST /api/v1/notices/mail/test", `{"to": "owner@example.com"}`)
	}
	plain, secure := newPostOffice(t, "none"), newPostOffice(t, "tls")
	contains(t, test(plain.json("security", "")).text, "does not support STARTTLS")
	same(t, "sent", test(plain.json()).at("outcome"))
	contains(t, test(secure.json("certificate", "")).text, "unknown authority")
	contains(t, test(secure.json("password", "a guess")).text, "… is wrong")
	same(t, "sent", test(secure.json()).at("outcome"))
	same(t, "A test from tolchain", secure.next().subject)
	same(t, "sent", test(secure.json("password", "")).at("outcome"))
	same(t, "password", c.want(422, "PUT /api/v1/notices/mail", secure.json("password", "", "port", plain.settings["port"])).at("field"))

	h := c.hook(200, "")
	same(t, "sent", c.do("POST /api/v1/notices/webhooks/"+h.id+"/test", "").at("outcome"))
	same(t, "test", h.next().at("type"))
	shown := c.do("GET "+noticeSettings, "").text + c.do("GET /api/v1/notices/deliveries", "").text
	for _, secret := range []string{"password", "a guess", strings.TrimPrefix(h.secret, "whsec_")} {
		same(t, false, strings.Contains(shown, secret))
	}
}

func TestBadSettingsOfNoticesAreRefusedByField(t *testing.T) {
	c := noticed(t, server.Config{})
	const hooks, mail = "POST /api/v1/notices/webhooks", "PUT /api/v1/notices/mail"
	for _, bad := range [][3]string{
		{hooks, `{"url": "ftp://127.0.0.1/"}`, "url"},
		{hooks, `{"url": "http://user:password@127.0.0.1/"}`, "url"},
		{hooks, `{"url": "http://127.0.0.1/", "kinds": ["test"]}`, "kinds"},
		{hooks, `{"url": "http://127.0.0.1/", "projects": ["a b"]}`, "projects"},
		{mail, `{"host": "smtp://127.0.0.1", "sender": "a@example.com"}`, "host"},
		{mail, `{"host": "127.0.0.1", "sender": "nobody"}`, "sender"},
		{mail, `{"host": "127.0.0.1", "sender": "a@example.com", "security": "none", "user": "u", "password": "p"}`, "security"},
		{"PATCH " + noticeSettings, `{"timing": {"retries": []}}`, "timing"},
	} {
		same(t, bad[2], c.want(422, bad[0], bad[1]).at("field"))
	}
	same(t, "[] | <nil>", c.do("GET "+noticeSettings, "").joined("webhooks", "mail"))
}
