import { render, type VNode } from "preact";
import { language } from "./language/language";
import { call, problemOf, user } from "./state/api";
import { followLinks, segments } from "./state/router";
import type { User } from "./state/types";
import { Account } from "./team/Account";
import { Projects } from "./views/Projects";
import { SignIn } from "./views/SignIn";
import { Workspace } from "./views/Workspace";

function App(): VNode | null {
  const [first, id, ...rest] = segments();
  if (first === "join") return <SignIn token={id} />;
  if (user.value === undefined) return null;
  if (user.value === null) return <SignIn />;
  if (first === "projects" && id) return <Workspace key={id} id={id} author={user.value.name} view={rest} />;
  return first === "account" ? <Account /> : <Projects />;
}

async function identify(): Promise<void> {
  try {
    user.value = await call<User>("GET", "session");
  } catch (error) {
    if (problemOf(error).status !== 401) setTimeout(identify, 1000);
  }
}

document.documentElement.lang = language;
followLinks();
void identify();
render(<App />, document.getElementById("app") ?? document.body);
