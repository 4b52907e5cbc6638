import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call } from "../../api/client";
import type { GuestInvited, TeamGuest } from "../../api/types";
import { day, when } from "../../figures/format";
import { t } from "../../language/language";
import { hasEnded } from "../../state/guest";
import { useProject } from "../../state/project";
import { Avatar } from "../../ui/Avatar";
import { ask } from "../../ui/confirm";
import { useAction } from "../../ui/form";
import { Failure, Section } from "../../ui/Page";
import { Secret } from "../account/People";
import { ChangeGuest, InviteGuest } from "./Share";

interface RowProps {
  guest: TeamGuest;
  /** Are the owner's buttons. */
  tools: VNode | false;
}

function Row({ guest, tools }: RowProps): VNode {
  const { main } = useProject();
  const { name, baseline, until, author, time } = guest;
  return (
    <tr>
      <td class="wrap">
        <Avatar name={name} /> <b>{name}</b>
      </td>
      <td class="wrap">
        <a href={main.url("baselines", String(baseline))}>{main.team?.baselines[baseline - 1]?.name}</a>
      </td>
      <td>
        {until ? day(until) : "—"} {hasEnded(guest) && <span class="badge none">{t("Ended")}</span>}
      </td>
      <td class="wrap quiet">{`${author}, ${when(time)}`}</td>
      <td class="right">{tools}</td>
    </tr>
  );
}

/** Lists the guests of the project. Its owners invite them here, and revoke that. */
export function Guests(): VNode | null {
  const project = useProject();
  const all = project.main.team?.guests ?? [];
  const guests = all.filter(({ revoked }) => !revoked);
  const owner = project.role === "owner";
  const [open, setOpen] = useState<TeamGuest | "new">();
  const [handOver, setHandOver] = useState<{ number: number; label: string; value: string }>();
  const { run, error } = useAction();
  if (!owner && guests.length === 0) return null;

  function invited(name: string, { number, path }: GuestInvited): void {
    const label = path
      ? t("Send this link to {0}, who sets a password with it. It works once, for a week, and is not shown again.", name)
      : t("{0} signs in as before, and finds the baseline at this address.", name);
    setHandOver({ number, label, value: location.origin + (path ?? `/shared/${project.id}`) });
  }
  async function relink({ number, name }: TeamGuest): Promise<void> {
    const { path } = await call<GuestInvited>("POST", `projects/${project.id}/guests/${number}/link`);
    setHandOver({ number, label: t("A link with which {0} sets a new password. It lasts a day.", name), value: location.origin + path });
  }
  async function revoke({ number, name }: TeamGuest): Promise<void> {
    const text = t(
      "They lose the baseline and their threads at once. The team keeps the threads, and the guest keeps what they have downloaded.",
    );
    if (await ask({ title: t("Revoke the invitation of {0}?", name), text, action: t("Revoke") })) {
      await project.teamAction("DELETE", `guests/${number}`);
    }
  }
  const toolsOf = (guest: TeamGuest): VNode => (
    <>
      <button type="button" class="flat" onClick={() => setOpen(guest)}>
        {t("Change…")}
      </button>
      {all.some(({ name, made_here }) => name === guest.name && made_here) && (
        <button type="button" class="flat" onClick={() => run(() => relink(guest))}>
          {t("New link")}
        </button>
      )}
      <button type="button" class="flat" onClick={() => run(() => revoke(guest))}>
        {t("Revoke")}
      </button>
    </>
  );
  const close = (): void => setOpen(undefined);
  return (
    <Section
      title={t("Guests")}
      lead={t("A guest, such as a customer, reads one baseline and comments on it.")}
      tools={
        owner && (
          <button type="button" aria-haspopup="dialog" onClick={() => setOpen("new")}>
            {t("Share with a guest…")}
          </button>
        )
      }
    >
      {handOver && guests.some(({ number }) => number === handOver.number) && <Secret label={handOver.label} value={handOver.value} />}
      <Failure error={error} />
      {guests.length > 0 && (
        <table class="list">
          <thead>
            <tr>
              <th>{t("Guest")}</th>
              <th>{t("Baseline")}</th>
              <th>{t("Last day")}</th>
              <th colSpan={2}>{t("Invited by")}</th>
            </tr>
          </thead>
          <tbody>
            {guests.map((guest) => (
              <Row key={guest.number} guest={guest} tools={owner && toolsOf(guest)} />
            ))}
          </tbody>
        </table>
      )}
      {open === "new" ? <InviteGuest onInvited={invited} onClose={close} /> : open && <ChangeGuest guest={open} onClose={close} />}
    </Section>
  );
}
