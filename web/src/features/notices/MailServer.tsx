import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call } from "../../api/client";
import { language, t } from "../../language/language";
import { ask } from "../../ui/confirm";
import { FormDialog } from "../../ui/FormDialog";
import { useAction, useSubmit } from "../../ui/form";
import { Failure, Section } from "../../ui/Page";
import { languageTitles, Select } from "./Select";
import { proposeOrigin, type SettingsProps } from "./Sending";
import { sendTest } from "./sendTest";

const securityTitles: Record<string, string> = { starttls: "STARTTLS", tls: "TLS", none: t("No encryption") };

function MailDialog({ settings, changed, onClose }: SettingsProps & { onClose: () => void }): VNode {
  const { mail } = settings;
  const form = useSubmit(async (value, data) => {
    await proposeOrigin(settings);
    await call("PUT", "notices/mail", { ...Object.fromEntries(data), port: Number(value("port")) });
    changed();
    onClose();
  });
  return (
    <FormDialog title={t("Mail server")} action={t("Save")} form={form} onClose={onClose}>
      <label>
        {t("SMTP host")}
        <input name="host" required defaultValue={mail?.host} placeholder="smtp.example.com" />
      </label>
      <div class="notice-pair">
        <Select label={t("Encryption")} name="security" initial={mail?.security ?? "starttls"} titles={securityTitles} />
        <label>
          {t("Port")}
          <input name="port" type="number" min={1} max={65535} defaultValue={String(mail?.port ?? "")} placeholder={t("the usual one")} />
        </label>
        <label>
          {t("User")}
          <input name="user" defaultValue={mail?.user} autocomplete="off" />
        </label>
        <label>
          {t("Password")}
          <input name="password" type="password" autocomplete="new-password" placeholder={mail?.user && t("as it is stored")} />
        </label>
      </div>
      <label>
        {t("Sender")}
        <input name="sender" required defaultValue={mail?.sender} placeholder="tolchain@example.com" />
      </label>
      <Select
        label={t("Language for those who have chosen none")}
        name="language"
        initial={mail?.language ?? language}
        titles={languageTitles}
      />
      <details open={Boolean(mail?.certificate)}>
        <summary>{t("Your company signs its own certificates")}</summary>
        <label>
          {t("The certificate of its authority, as PEM")}
          <textarea name="certificate" rows={3} defaultValue={mail?.certificate} />
        </label>
      </details>
    </FormDialog>
  );
}

function MailTest(): VNode {
  const [sent, setSent] = useState(false);
  const { onSubmit, busy, error } = useSubmit(async (value) => {
    setSent(false);
    await sendTest("mail", { to: value("to") });
    setSent(true);
  });
  return (
    <>
      <form class="inline" onSubmit={onSubmit}>
        <label class="wide">
          {t("An address for a test")}
          <input name="to" type="email" required />
        </label>
        <button type="submit" disabled={busy}>
          {t("Send a test")}
        </button>
        {sent && <output class="link good">{t("✓ Sent")}</output>}
      </form>
      <Failure error={error} />
    </>
  );
}

export function MailServer({ settings, changed }: SettingsProps): VNode {
  const { mail } = settings;
  const [editing, setEditing] = useState(false);
  const { run, error } = useAction();
  async function remove(): Promise<void> {
    const question = {
      title: t("Turn mail off?"),
      text: t("The password and the mails that wait are dropped."),
      action: t("Turn mail off"),
    };
    if (await ask(question)) await run(() => call("DELETE", "notices/mail").then(changed));
  }
  return (
    <Section
      title={t("Mail server")}
      lead={!mail && t("None is set up, so no one gets mail.")}
      tools={
        !mail && (
          <button type="button" onClick={() => setEditing(true)}>
            {t("Set up mail")}
          </button>
        )
      }
    >
      {mail && (
        <table class="list">
          <tbody>
            <tr>
              <td class="wrap">
                <b>{`${mail.host}:${mail.port}`}</b>
                <small>{[securityTitles[mail.security ?? ""], mail.sender].join(" · ")}</small>
              </td>
              <td class="right">
                <button type="button" class="flat" onClick={() => setEditing(true)}>
                  {t("Change|verb")}
                </button>
                <button type="button" class="flat" onClick={remove}>
                  {t("Turn mail off")}
                </button>
              </td>
            </tr>
          </tbody>
        </table>
      )}
      <Failure error={error} />
      {mail && <MailTest />}
      {editing && <MailDialog settings={settings} changed={changed} onClose={() => setEditing(false)} />}
    </Section>
  );
}
