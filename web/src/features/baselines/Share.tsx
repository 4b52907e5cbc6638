import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useDocument } from "../../api/load";
import type { GatewayAccountList, GuestInvited, TeamGuest } from "../../api/types";
import { t } from "../../language/language";
import { today } from "../../state/guest";
import { useProject } from "../../state/project";
import { FormDialog } from "../../ui/FormDialog";
import { useSubmit } from "../../ui/form";

/** Asks for the baseline and the last day, and says what sharing gives away. */
function Terms({ guest }: { guest?: TeamGuest }): VNode {
  const baselines = useProject().main.team?.baselines ?? [];
  const [chosen, setChosen] = useState(String(guest?.baseline ?? baselines.length));
  return (
    <>
      <div class="pair">
        <label>
          {t("Baseline")}
          <select name="baseline" value={chosen} onChange={(event) => setChosen(event.currentTarget.value)}>
            {baselines.toReversed().map(({ number, name }) => (
              <option key={number} value={number}>
                {name}
              </option>
            ))}
          </select>
        </label>
        <label>
          {t("Last day, if any (UTC)")}
          <input name="until" type="date" min={today()} max="9999-12-31" defaultValue={guest?.until} />
        </label>
      </div>
      <div class="disclosure">
        <b>{t("The guest sees, and can download")}</b>
        <ul>
          <li>
            <b>{t("Process plans and costs, since they are in the model.")}</b>
          </li>
          <li>{t("All the rest of the model at this baseline, with its notes, measurements, builds and concessions, and its results.")}</li>
          <li>{t("The drawings and CAD files that the model names, with all their pages and parts.")}</li>
          <li>{t("The baseline's note and waiver, and the names of those who signed it.")}</li>
        </ul>
      </div>
      <p class="quiet">
        {t("They do not see later changes, the history, other baselines, proposals, members, the team's own comments or other guests.")}
      </p>
    </>
  );
}

function termsOf(value: (name: string) => string): { baseline: number; until: string } {
  return { baseline: Number(value("baseline")), until: value("until") };
}

interface InviteProps {
  onInvited: (name: string, answer: GuestInvited) => void;
  onClose: () => void;
}

export function InviteGuest({ onInvited, onClose }: InviteProps): VNode {
  const project = useProject();
  const { members = [], guests = [] } = project.main.team ?? {};
  const inside = new Set([...members, ...guests.filter(({ revoked }) => !revoked)].map(({ name }) => name));
  const accounts = useDocument<GatewayAccountList>("accounts").data?.accounts ?? [];
  const others = accounts.filter(({ name, owner, disabled }) => !owner && !disabled && !inside.has(name));
  const [account, setAccount] = useState("");
  const form = useSubmit(async (value) => {
    const name = account || value("name").trim();
    const answer = await project.teamAction("POST", "guests", { name, existing: account !== "", ...termsOf(value) });
    onInvited(name, answer as GuestInvited);
    onClose();
  });
  return (
    <FormDialog title={t("Share a baseline with a guest")} action={t("Share|verb")} form={form} onClose={onClose}>
      <div class="pair">
        <label>
          {t("Guest")}
          <select value={account} onChange={(event) => setAccount(event.currentTarget.value)}>
            <option value="">{t("A new guest")}</option>
            {others.map(({ name, guest }) => (
              <option key={name} value={name}>
                {guest ? t("{0} (a guest's account)", name) : name}
              </option>
            ))}
          </select>
        </label>
        {!account && (
          <label>
            {t("Name|person")}
            <input name="name" required maxLength={64} autocomplete="off" />
          </label>
        )}
      </div>
      {others.some(({ name, guest }) => guest && name === account) && (
        <p class="quiet">
          {t("Whoever invited this guest has had the link to the account. If you do not know who uses it, make a new guest.")}
        </p>
      )}
      <Terms />
    </FormDialog>
  );
}

export function ChangeGuest({ guest, onClose }: { guest: TeamGuest; onClose: () => void }): VNode {
  const project = useProject();
  const form = useSubmit(async (value) => {
    await project.teamAction("PUT", `guests/${guest.number}`, termsOf(value));
    onClose();
  });
  return (
    <FormDialog title={t("What is shared with {0}", guest.name)} action={t("Save")} form={form} onClose={onClose}>
      <Terms guest={guest} />
    </FormDialog>
  );
}
