import type { VNode } from "preact";
import { useSubmit } from "../parts/form";
import { Failure, Notice, Page } from "../parts/Page";
import { call, user } from "../state/api";
import { go, parameter } from "../state/router";
import type { User } from "../state/types";

/** Signs in or, with the token of a link, makes an account or sets its password. */
export function SignIn({ token }: { token?: string }): VNode {
  const known = token ? parameter("name") : null;
  const { onSubmit, busy, error } = useSubmit(async (value) => {
    user.value = await call<User>("POST", token ? `/signin/${token}` : "/signin", { name: value("name"), password: value("password") });
    if (token) go("/", true);
  });
  return (
    <main class="door">
      <form class="card" onSubmit={onSubmit}>
        <img src="/assets/icon.svg" alt="" width="36" height="36" />
        <Page
          title={known ? "Set a new password" : token ? "Make your account" : "Sign in"}
          lead={
            known
              ? "This signs you out everywhere else."
              : token
                ? "Your name will stand beside every change that you make."
                : "No account yet? Open the link that the server printed, or ask its owner for an invitation."
          }
        />
        {parameter("link") && <Notice kind="warning">That link has been used, or is too old. Ask for a new one.</Notice>}
        <label>
          Name
          <input name="name" required autocomplete="username" maxLength={64} readOnly={Boolean(known)} defaultValue={known ?? ""} />
        </label>
        <label>
          Password{token && ", of 10 characters or more"}
          <input name="password" type="password" required autocomplete={token ? "new-password" : "current-password"} />
        </label>
        <Failure error={error} />
        <button type="submit" class="primary" disabled={busy}>
          {known ? "Set the password" : token ? "Make the account" : "Sign in"}
        </button>
      </form>
    </main>
  );
}
