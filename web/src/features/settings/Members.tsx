import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { user } from "../../api/client";
import { useDocument, useRefresh } from "../../api/load";
import type { GatewayAccountList, Role } from "../../api/types";
import { t, words } from "../../language/language";
import { useProject } from "../../state/project";
import { Avatar } from "../../ui/Avatar";
import { ask } from "../../ui/confirm";
import { useAction, useSubmit } from "../../ui/form";
import { Failure, Section } from "../../ui/Page";
import { RoleCells } from "./RoleCells";
import { lapsingApprovals, rights, roleOptions } from "./roles";

export function Members({ provider }: { provider: string | undefined }): VNode {
  const project = useProject();
  const members = project.team?.members ?? [];
  const owner = project.role === "owner";
  const list = useDocument<GatewayAccountList>(owner ? "accounts" : null);
  useRefresh(list, owner ? 5000 : undefined);
  const accounts = list.data?.accounts ?? [];
  const others = accounts.filter(({ name, disabled, guest }) => !disabled && !guest && !members.some((member) => member.name === name));
  const { run, error } = useAction();
  const set = (name: string, role: string): Promise<unknown> => project.teamAction("PUT", `members/${encodeURIComponent(name)}`, { role });
  /** Gives a member another role, or with none removes them. It asks first if that cannot simply be put right again. */
  async function change(name: string, role?: Role): Promise<void> {
    const losses = [
      name === project.author &&
        role !== "owner" &&
        !user.value?.owner &&
        t("You will no longer be an owner, and only another owner can undo that."),
      lapsingApprovals(project.team, ({ author }) => author === name, role),
    ].filter(Boolean);
    const title = role ? t("Make {0} a {1}?", name, words(role)) : t("Remove {0} from the project?", name);
    const agreed = losses.length === 0 || (await ask({ title, text: losses.join(" "), action: role ? t("Change the role") : t("Remove") }));
    // The action also runs when the user declines, so that the list is drawn again with the role that holds.
    await run(async () => agreed && (role ? set(name, role) : project.teamAction("DELETE", `members/${encodeURIComponent(name)}`)));
  }
  const [newRole, setNewRole] = useState<Role>("viewer");
  const adding = useSubmit((value) => change(value("name"), value("role") as Role));
  return (
    <Section
      title={t("Members")}
      lead={provider ? t("A member has this role, whatever their groups.") : t("Only they and the server's owner can see the project.")}
    >
      <table class="list">
        <tbody>
          {members.map(({ name, role }) => (
            <tr key={name}>
              <td>
                <Avatar name={name} /> <b>{name}</b>
              </td>
              <RoleCells role={role} label={t("Role of {0}", name)} editable={owner} onChange={(next) => change(name, next)} />
            </tr>
          ))}
        </tbody>
      </table>
      {list.data && others.length === 0 && (
        <p class="quiet">{t("Every account is a member. The server's owner invites more people, from the project list.")}</p>
      )}
      {others.length > 0 && (
        <form class="inline" onSubmit={adding.onSubmit}>
          <select name="name" aria-label={t("New member")}>
            {others.map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
          </select>
          <select
            name="role"
            aria-label={t("Their role")}
            value={newRole}
            onChange={(event) => setNewRole(event.currentTarget.value as Role)}
          >
            {roleOptions()}
          </select>
          <button type="submit" disabled={adding.busy}>
            {t("Add")}
          </button>
          <span class="quiet beside-button">{rights[newRole]}</span>
        </form>
      )}
      <Failure error={error || list.error} />
    </Section>
  );
}
