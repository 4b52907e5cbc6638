import type { VNode } from "preact";
import { user } from "../../api/client";
import { useDocument } from "../../api/load";
import type { AccountsStanding, GatewayGroupList, Role } from "../../api/types";
import { t, words } from "../../language/language";
import { useProject } from "../../state/project";
import { ask } from "../../ui/confirm";
import { useAction, useSubmit } from "../../ui/form";
import { Failure, Section } from "../../ui/Page";
import { RoleCells } from "./RoleCells";
import { lapsingApprovals, rights, roleOptions } from "./roles";

/** Lists the provider's groups that have a role in the project, and lets an owner choose them. */
export function Groups({ provider }: { provider: string | undefined }): VNode | null {
  const project = useProject();
  const owner = project.role === "owner";
  const list = useDocument<GatewayGroupList>(project.team ? project.api("groups", { revision: project.team.revision }) : null);
  const own = useDocument<AccountsStanding>(owner && user.value?.provider ? "signon" : null).data?.groups ?? [];
  const { groups = [], everywhere = [] } = list.data ?? {};
  const { run, error } = useAction();
  const isMember = (name: string): boolean => Boolean(project.team?.members.some((member) => member.name === name));
  /** Gives a group a role, or with none takes its role away. It asks first if that cannot simply be put right again. */
  async function change(name: string, role?: Role): Promise<boolean> {
    const owning = groups.filter((group) => group.role === "owner" && own.includes(group.name));
    const leaves = role !== "owner" && owning.length === 1 && owning[0]?.name === name && !isMember(project.author) && !user.value?.owner;
    const losses = [
      leaves && t("You will no longer be an owner, and only another owner can undo that."),
      lapsingApprovals(project.team, ({ group, author }) => group === name && !isMember(author), role),
    ].filter(Boolean);
    const title = role ? t("Give the group {0} the role {1}?", name, words(role)) : t("Remove the group {0} from the project?", name);
    const agreed = losses.length === 0 || (await ask({ title, text: losses.join(" "), action: role ? t("Change the role") : t("Remove") }));
    if (agreed) await project.teamAction(role ? "PUT" : "DELETE", `groups/${encodeURIComponent(name)}`, role && { role });
    return agreed;
  }
  const adding = useSubmit(async (value, _, form) => {
    if (await change(value("name").trim(), value("role") as Role)) form.reset();
  });
  const isEmpty = groups.length + everywhere.length === 0;
  if (isEmpty && !(provider && owner)) return null;
  return (
    <Section
      title={t("Groups|of people")}
      lead={
        provider
          ? t("Whoever is in one at {0} has its role. In several, they have the highest.", provider)
          : t("They give no one a role while the server has no sign-on provider.")
      }
    >
      {!isEmpty && (
        <table class="list">
          <tbody>
            {groups.map(({ name, role }) => (
              <tr key={name}>
                <td class="wrap">
                  <b>{name}</b>
                </td>
                <RoleCells
                  role={role}
                  label={t("Role of the group {0}", name)}
                  editable={owner}
                  onChange={(next) => run(() => change(name, next))}
                />
              </tr>
            ))}
            {everywhere.map(({ name, role }) => (
              <tr key={`\n${name}`}>
                <td class="wrap">
                  <b>{name}</b>
                </td>
                <td>{words(role)}</td>
                <td class="quiet">{rights[role]}</td>
                <td class="right quiet">{t("in every project")}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {owner && provider && (
        <form class="inline" onSubmit={adding.onSubmit}>
          <input
            name="name"
            class="group-name"
            required
            pattern=".*[^\s.].*"
            maxLength={256}
            list="own-groups"
            aria-label={t("New group")}
            placeholder={t("Its name, exactly as the provider writes it")}
          />
          <datalist id="own-groups">
            {own.map((name) => (
              <option key={name} value={name} />
            ))}
          </datalist>
          <select name="role" aria-label={t("The group's role")}>
            {roleOptions()}
          </select>
          <button type="submit" disabled={adding.busy}>
            {t("Add the group")}
          </button>
        </form>
      )}
      <Failure error={error || adding.error || list.error} />
    </Section>
  );
}
