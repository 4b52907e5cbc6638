import { effect, untracked } from "@preact/signals";
import { type ComponentChildren, render, type VNode } from "preact";
import { useEffect } from "preact/hooks";
import { isSessionReplaced, user } from "./api/client";
import { followSession } from "./api/session";
import { GuestWorkspace } from "./app/GuestWorkspace";
import { Palette } from "./app/palette/Palette";
import { Workspace } from "./app/Workspace";
import { Account } from "./features/account/Account";
import { SignIn } from "./features/account/SignIn";
import { GuestAccount } from "./features/guest/GuestAccount";
import { Shares } from "./features/guest/Shares";
import { Library } from "./features/library/Library";
import { Notices } from "./features/notices/Notices";
import { Projects } from "./features/projects/Projects";
import { Search } from "./features/search/Search";
import { language } from "./language/language";
import { countWaiting, resumeWrites } from "./state/lines";
import { followLinks, segments } from "./state/router";
import { Confirmation } from "./ui/confirm";
import { ManualPage } from "./ui/ManualLink";
import { RefusedElsewhere } from "./ui/RefusedElsewhere";

/** Starts the page afresh for its new user. The unsent edits and drafts of the last one stay in the storage, under their name. */
function Restart(): null {
  useEffect(() => {
    const timer = setTimeout(() => location.reload()); // The screen that is being taken down may still object to leaving.
    return () => clearTimeout(timer);
  }, []);
  return null;
}

/** Describes a page that lies in no project. */
interface TopPage {
  Shown: () => VNode | null;
  manual: string;
}

const projectList: TopPage = { Shown: Projects, manual: "getting-started" };

/** Holds the other such pages, by the first segment of their address. */
const pages = new Map<string, TopPage>([
  ["account", { Shown: Account, manual: "operations#accounts" }],
  ["library", { Shown: Library, manual: "library" }],
  ["notices", { Shown: Notices, manual: "notices" }],
  ["search", { Shown: Search, manual: "search" }],
]);

function Explained({ manual, children }: { manual: string; children: ComponentChildren }): VNode {
  return <ManualPage.Provider value={manual}>{children}</ManualPage.Provider>;
}

function Screen(): VNode | null {
  const [first, id, ...rest] = segments();
  if (isSessionReplaced()) return <Restart />;
  if (first === "join" || user.value === null)
    return (
      <Explained manual="getting-started">
        <SignIn token={first === "join" ? id : undefined} />
      </Explained>
    );
  if (user.value === undefined) return null;
  if (first === "shared" && id) return <GuestWorkspace key={id} id={id} author={user.value.name} view={rest} />;
  if (user.value.guest || first === "shared")
    return <Explained manual="guests">{first === "account" ? <GuestAccount /> : <Shares opensOnlyOne={first !== "shared"} />}</Explained>;
  if (first === "projects" && id) return <Workspace key={id} id={id} author={user.value.name} view={rest} />;
  const { Shown, manual } = pages.get(first ?? "") ?? projectList;
  return (
    <Explained manual={manual}>
      <Shown />
      <div class="tray">
        <RefusedElsewhere />
      </div>
      <Palette />
    </Explained>
  );
}

document.documentElement.lang = language;
followLinks();
followSession();
effect(() => {
  const name = user.value?.name;
  if (name !== undefined && !isSessionReplaced()) untracked(() => resumeWrites(name));
});
addEventListener("beforeunload", (event) => countWaiting() > 0 && !isSessionReplaced() && event.preventDefault());
render(
  <>
    <Screen />
    <Confirmation />
  </>,
  document.getElementById("app") ?? document.body,
);
