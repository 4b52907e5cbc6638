import type { VNode } from "preact";
import type { Role } from "../../api/types";
import { t, words } from "../../language/language";
import { rights, roleOptions } from "./roles";

interface Props {
  role: Role;
  label: string;
  editable: boolean;
  /** Gives the member or the group another role or, with none, removes them. */
  onChange: (role?: Role) => void;
}

/** Shows the role of a member or a group, with what it may do, as the last cells of its row. */
export function RoleCells({ role, label, editable, onChange }: Props): VNode {
  return (
    <>
      <td>
        {editable ? (
          <select aria-label={label} value={role} onChange={(event) => onChange(event.currentTarget.value as Role)}>
            {roleOptions()}
          </select>
        ) : (
          words(role)
        )}
      </td>
      <td class="quiet">{rights[role]}</td>
      <td class="right">
        {editable && (
          <button type="button" class="flat" onClick={() => onChange()}>
            {t("Remove")}
          </button>
        )}
      </td>
    </>
  );
}
