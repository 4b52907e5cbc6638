import type { VNode } from "preact";
import { useSubmit } from "../parts/form";
import { Notice, Page } from "../parts/Page";
import { call, user } from "../state/api";
import { go, parameter } from "../state/router";
import type { User } from "../state/types";

/** Signs in or, with the token of a link, makes an account. */
export function SignIn({ token }: { token?: string }): VNode {
  const { onSubmit, busy, error } = useSubmit(async (value) => {
    user.value = await call<User>("POST", token ? `/signin/${token}` : "/signin", { name: value("name"), password: value("password") });
    if (token) go("/", true);
  });
  return (
    <main class="door">
      <form class="card" onSubmit={onSubmit}>
        <img src="/assets/icon.svg" alt="" width="36" height="36" />
        <Page
          title={token ? "Make your account" : "Sign in"}
          lead={
            token
              ? "Your name will stand beside every change that you make."
              : "No account yet? Open the link that the server printed, or ask its owner for an invitation."
          }
        />
        {parameter("link") && <Notice kind="warning">That link has been used, or is too old. Ask for a new one.</Notice>}
        <label>
          Name
          <input name="name" required autocomplete="username" maxLength={64} />
        </label>
        <label>
          Password{token && ", of 10 characters or more"}
          <input name="password" type="password" required autocomplete={token ? "new-password" : "current-password"} />
        </label>
        {error && <Notice kind="error">{error}</Notice>}
        <button type="submit" class="primary" disabled={busy}>
          {token ? "Make the account" : "Sign in"}
        </button>
      </form>
    </main>
  );
}
