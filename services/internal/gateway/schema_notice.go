package gateway

import (
	"maps"
	"reflect"

	"tolchain/services/internal/notices"
)

func init() {
	maps.Copy(schemaNames, map[reflect.Type]string{
		reflect.TypeFor[notices.Subscription]():       "notices.Subscription",
		reflect.TypeFor[notices.SubscriptionChange](): "notices.SubscriptionChange",
		reflect.TypeFor[notices.Settings]():           "notices.Settings",
		reflect.TypeFor[notices.Change]():             "notices.Change",
		reflect.TypeFor[notices.Timing]():             "notices.Timing",
		reflect.TypeFor[notices.Mail]():               "notices.Mail",
		reflect.TypeFor[notices.MailChange]():         "notices.MailChange",
		reflect.TypeFor[notices.Webhook]():            "notices.Webhook",
		reflect.TypeFor[notices.WebhookChange]():      "notices.WebhookChange",
		reflect.TypeFor[notices.NewWebhook]():         "notices.NewWebhook",
		reflect.TypeFor[notices.Delivery]():           "notices.Delivery",
		reflect.TypeFor[notices.Deliveries]():         "notices.Deliveries",
	})
	typeEnums[reflect.TypeFor[notices.Kind]()] = enumOf("notices.Kind",
		notices.VerdictTurned, notices.ProposalWaits, notices.Mentioned, notices.Test, notices.Confirmation)
	typeEnums[reflect.TypeFor[notices.Outcome]()] = enumOf("notices.Outcome", notices.Sent, notices.Retrying, notices.Failed)
	fieldFacts[field[notices.Subscription]("Kinds")] = neverNull
	fieldFacts[field[notices.Settings]("Webhooks")] = neverNull
	fieldFacts[field[notices.Timing]("Retries")] = neverNull
	fieldFacts[field[notices.Webhook]("Kinds")] = neverNull
	fieldFacts[field[notices.Webhook]("Projects")] = neverNull
	fieldFacts[field[notices.Deliveries]("Deliveries")] = neverNull
}
