import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call } from "../../api/client";
import type { NoticesNewWebhook, NoticesWebhook } from "../../api/types";
import { t } from "../../language/language";
import { ask } from "../../ui/confirm";
import { FormDialog } from "../../ui/FormDialog";
import { useAction, useSubmit } from "../../ui/form";
import { Failure, Section } from "../../ui/Page";
import { Secret } from "../account/People";
import { KindBoxes, kinds, kindTitles } from "./kinds";
import { proposeOrigin, type SettingsProps } from "./Sending";
import { sendTest } from "./sendTest";

interface DialogProps {
  /** Without one, the dialog adds a webhook. */
  webhook?: NoticesWebhook;
  save: (body: unknown) => Promise<void>;
  onClose: () => void;
}

function WebhookDialog({ webhook, save, onClose }: DialogProps): VNode {
  const form = useSubmit(async (value, data) => {
    await save({ url: value("url"), kinds: data.getAll("kinds"), projects: value("projects").match(/[^\s,]+/g) ?? [] });
    onClose();
  });
  return (
    <FormDialog title={t("Webhook")} action={t("Save")} form={form} onClose={onClose}>
      <label>
        {t("Where it is posted")}
        <input name="url" type="url" required defaultValue={webhook?.url} placeholder="https://plm.example.com/tolchain" />
      </label>
      <KindBoxes chosen={webhook?.kinds ?? kinds} />
      <label>
        {t("Ids of projects, with commas between")}
        <input name="projects" defaultValue={webhook?.projects.join(", ")} placeholder={t("every project")} />
      </label>
      <p class="quiet">{t("The receiver gets the names, reasons and comments that the notices quote.")}</p>
    </FormDialog>
  );
}

interface RowProps {
  webhook: NoticesWebhook;
  edit: () => void;
  changed: () => void;
}

function Row({ webhook: { id, url, kinds: chosen, projects }, edit, changed }: RowProps): VNode {
  const { run, busy, error } = useAction();
  const [sent, setSent] = useState(false);
  async function test(): Promise<void> {
    setSent(false);
    await run(() => sendTest(`webhooks/${id}`).then(() => setSent(true)));
  }
  async function remove(): Promise<void> {
    const question = {
      title: t("Remove this webhook?"),
      text: t("Its secret and the notices that wait for it are dropped."),
      action: t("Remove"),
    };
    if (await ask(question)) await run(() => call("DELETE", `notices/webhooks/${id}`).then(changed));
  }
  return (
    <tr>
      <td class="wrap">
        <b>{url}</b> {sent && <output class="good">{t("✓ Sent")}</output>}
        <small>{[...chosen.map((kind) => kindTitles[kind]), projects.join(", ") || t("every project")].join(" · ")}</small>
        <Failure error={error} />
      </td>
      <td class="right">
        <button type="button" class="flat" disabled={busy} onClick={test}>
          {t("Send a test")}
        </button>
        <button type="button" class="flat" onClick={edit}>
          {t("Change|verb")}
        </button>
        <button type="button" class="flat" onClick={remove}>
          {t("Remove")}
        </button>
      </td>
    </tr>
  );
}

export function Webhooks({ settings, changed }: SettingsProps): VNode {
  const [editing, setEditing] = useState<{ webhook?: NoticesWebhook }>();
  const [added, setAdded] = useState<NoticesNewWebhook>();
  async function save(body: unknown): Promise<void> {
    await proposeOrigin(settings);
    if (editing?.webhook) await call("PUT", `notices/webhooks/${editing.webhook.id}`, body);
    else setAdded(await call<NoticesNewWebhook>("POST", "notices/webhooks", body));
    changed();
  }
  return (
    <Section
      title={t("Webhooks")}
      lead={t("Signed JSON for other systems.")}
      tools={
        <button type="button" onClick={() => setEditing({})}>
          {t("Add a webhook")}
        </button>
      }
    >
      {settings.webhooks.length > 0 && (
        <table class="list">
          <tbody>
            {settings.webhooks.map((webhook) => (
              <Row key={webhook.id} webhook={webhook} edit={() => setEditing({ webhook })} changed={changed} />
            ))}
          </tbody>
        </table>
      )}
      {added && settings.webhooks.some(({ id }) => id === added.id) && (
        <Secret label={t("The secret of the new webhook. Copy it now: it is not shown again.")} value={added.secret} />
      )}
      {editing && <WebhookDialog webhook={editing.webhook} save={save} onClose={() => setEditing(undefined)} />}
    </Section>
  );
}
