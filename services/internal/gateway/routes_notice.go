package gateway

import (
	"context"
	"net/http"

	"tolchain/services/internal/notices"
)

// noticeRoutes are about no one project.
func (g *Gateway) noticeRoutes() []route {
	return []route{
		{pattern: "GET /notices", handle: g.getSubscription, summary: "Gives your address, and the notices that you want",
			answer: notices.Subscription{}},
		{pattern: "PATCH /notices", guard: sessionOnly, handle: g.subscribe, summary: "Changes your address, or the notices that you want",
			body: notices.SubscriptionChange{}, answer: notices.Subscription{}},
		{pattern: "POST /notices/confirmations", guard: sessionOnly, handle: g.askToConfirm, summary: "Sends the link that confirms your address"},
		{pattern: "POST /notices/confirm", guard: sessionOnly, handle: g.confirmAddress, summary: "Confirms your address",
			body: confirmBody{}, answer: notices.Subscription{}},

		{pattern: "GET /notices/settings", guard: ownerOnly, handle: g.getNoticeSettings, summary: "Gives the settings of notices, without the secrets",
			answer: notices.Settings{}},
		{pattern: "PATCH /notices/settings", guard: ownerOnly, handle: g.changeNoticeSettings, summary: "Pauses or resumes notices, or sets their links or timing",
			body: notices.Change{}, answer: notices.Settings{}},
		{pattern: "PUT /notices/mail", guard: ownerOnly, handle: g.setMail, summary: "Sets the mail server up",
			body: notices.MailChange{}, answer: notices.Settings{}},
		{pattern: "DELETE /notices/mail", guard: ownerOnly, handle: g.removeMail, summary: "Turns mail off",
			answer: notices.Settings{}},
		{pattern: "POST /notices/mail/test", guard: ownerOnly, handle: g.testMail, summary: "Sends a test by mail",
			body: testMailBody{}, answer: notices.Delivery{}},
		{pattern: "POST /notices/webhooks", guard: ownerOnly, handle: g.addWebhook, summary: "Adds a webhook, and gives its secret",
			body: notices.WebhookChange{}, answer: notices.NewWebhook{}},
		{pattern: "PUT /notices/webhooks/{webhook}", guard: ownerOnly, handle: g.changeWebhook, summary: "Changes a webhook",
			body: notices.WebhookChange{}, answer: notices.Settings{}},
		{pattern: "DELETE /notices/webhooks/{webhook}", guard: ownerOnly, handle: g.removeWebhook, summary: "Removes a webhook",
			answer: notices.Settings{}},
		{pattern: "POST /notices/webhooks/{webhook}/test", guard: ownerOnly, handle: g.testWebhook, summary: "Posts a test to a webhook",
			answer: notices.Delivery{}},
		{pattern: "GET /notices/deliveries", guard: ownerOnly, handle: g.listDeliveries, summary: "Lists the recent deliveries and failures",
			answer: notices.Deliveries{}},
	}
}

// runNotices works until ctx ends.
func (g *Gateway) runNotices(ctx context.Context) { g.notices.Run(ctx) }

// requestOrigin returns the address at which a request has reached the server.
func requestOrigin(r *http.Request) string {
	if r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https" {
		return "https://" + r.Host
	}
	return "http://" + r.Host
}

func (g *Gateway) getSubscription(w http.ResponseWriter, r *http.Request) error {
	return respond(w)(g.notices.Subscription(r.Context(), userOf(r).Name))
}

func (g *Gateway) subscribe(w http.ResponseWriter, r *http.Request) error {
	var given notices.SubscriptionChange
	if err := form(w, r, &given); err != nil {
		return err
	}
	return respond(w)(g.notices.Subscribe(r.Context(), userOf(r).Name, given))
}

func (g *Gateway) askToConfirm(w http.ResponseWriter, r *http.Request) error {
	err := g.notices.AskToConfirm(r.Context(), userOf(r).Name)
	if err == nil {
		w.WriteHeader(http.StatusNoContent)
	}
	return err
}

type confirmBody = struct{ Token string }

func (g *Gateway) confirmAddress(w http.ResponseWriter, r *http.Request) error {
	var given confirmBody
	if err := form(w, r, &given); err != nil {
		return err
	}
	return respond(w)(g.notices.Confirm(r.Context(), userOf(r).Name, given.Token))
}

func (g *Gateway) getNoticeSettings(w http.ResponseWriter, r *http.Request) error {
	return respond(w)(g.notices.Settings(r.Context()))
}

func (g *Gateway) changeNoticeSettings(w http.ResponseWriter, r *http.Request) error {
	var given notices.Change
	if err := form(w, r, &given); err != nil {
		return err
	}
	return respond(w)(g.notices.Change(r.Context(), requestOrigin(r), given))
}

func (g *Gateway) setMail(w http.ResponseWriter, r *http.Request) error {
	var given notices.MailChange
	if err := form(w, r, &given); err != nil {
		return err
	}
	return respond(w)(g.notices.SetMail(r.Context(), requestOrigin(r), given))
}

func (g *Gateway) removeMail(w http.ResponseWriter, r *http.Request) error {
	return respond(w)(g.notices.RemoveMail(r.Context()))
}

type testMailBody = struct{ To string }

func (g *Gateway) testMail(w http.ResponseWriter, r *http.Request) error {
	var given testMailBody
	if err := form(w, r, &given); err != nil {
		return err
	}
	return respond(w)(g.notices.TestMail(r.Context(), given.To))
}

func (g *Gateway) addWebhook(w http.ResponseWriter, r *http.Request) error {
	var given notices.WebhookChange
	if err := form(w, r, &given); err != nil {
		return err
	}
	return respond(w)(g.notices.AddWebhook(r.Context(), requestOrigin(r), given))
}

func (g *Gateway) changeWebhook(w http.ResponseWriter, r *http.Request) error {
	var given notices.WebhookChange
	if err := form(w, r, &given); err != nil {
		return err
	}
	return respond(w)(g.notices.ChangeWebhook(r.Context(), r.PathValue("webhook"), given))
}

func (g *Gateway) removeWebhook(w http.ResponseWriter, r *http.Request) error {
	return respond(w)(g.notices.RemoveWebhook(r.Context(), r.PathValue("webhook")))
}

func (g *Gateway) testWebhook(w http.ResponseWriter, r *http.Request) error {
	return respond(w)(g.notices.TestWebhook(r.Context(), r.PathValue("webhook")))
}

func (g *Gateway) listDeliveries(w http.ResponseWriter, r *http.Request) error {
	return respond(w)(g.notices.Deliveries(r.Context()))
}
