import type { VNode } from "preact";
import { useDocument } from "../../api/load";
import type { GatewayProjectList, LibraryItem } from "../../api/types";
import { t } from "../../language/language";
import { withId } from "../../state/names";
import { go } from "../../state/router";
import { ownsAny } from "../../state/team";
import { FormDialog } from "../../ui/FormDialog";
import { useSubmit } from "../../ui/form";
import { itemPath, titleOf } from "./items";

interface Props {
  item: LibraryItem;
  /** Names the revision to use. Without it, that is the latest. */
  label?: string;
  onClose: () => void;
}

/** Asks for one of the user's projects, and opens the preview of an item's use there. */
export function UseIn({ item, label, onClose }: Props): VNode {
  const { data, error } = useDocument<GatewayProjectList>("projects");
  const projects = (data?.projects ?? []).filter(({ id, role }) => ownsAny(role) && id !== item.project);
  const form = useSubmit((value) => go(`/projects/${value("project")}/shared/${itemPath(item, label)}`));
  return (
    <FormDialog
      title={t("Use {0}", titleOf(item.latest))}
      action={t("See the effect")}
      form={{ ...form, busy: projects.length === 0, error: error ?? "" }}
      onClose={onClose}
    >
      {data && projects.length === 0 ? (
        <p>{t("You may edit no other project. Start one, or ask the owner of one to add you.")}</p>
      ) : (
        <label>
          {t("Project")}
          <select name="project" required>
            {projects.map(({ id, name }) => (
              <option key={id} value={id}>
                {withId(name ?? "", id)}
              </option>
            ))}
          </select>
        </label>
      )}
    </FormDialog>
  );
}
