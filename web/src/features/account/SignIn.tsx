import type { VNode } from "preact";
import { call, user } from "../../api/client";
import type { User } from "../../api/types";
import { rich, t } from "../../language/language";
import { Switch } from "../../language/Switch";
import { go, parameter } from "../../state/router";
import { useSubmit } from "../../ui/form";
import { ManualLink } from "../../ui/ManualLink";
import { Failure, Notice, Page } from "../../ui/Page";
import { SignOnFailure, SignOnLink, useProvider } from "./provider";

/** Signs in or, with the token of a link, makes an account or sets its password. */
export function SignIn({ token }: { token?: string }): VNode {
  const known = token ? parameter("name") : null;
  const offered = useProvider();
  const provider = token ? "" : offered;
  const { onSubmit, busy, error } = useSubmit(async (value) => {
    user.value = await call<User>("POST", token ? `/signin/${token}` : "/signin", { name: value("name"), password: value("password") });
    if (token) go("/", true);
  });
  return (
    <main class="door">
      <form class="card" onSubmit={onSubmit}>
        <img src="/assets/icon.svg" alt="" width="36" height="36" />
        <Page
          title={known ? t("Set a new password") : token ? t("Make your account") : t("Sign in")}
          lead={
            known
              ? t("This signs you out everywhere else.")
              : token
                ? t("Your name will stand beside every change that you make.")
                : provider === "" && t("No account yet? Open the link that the server printed, or ask its owner for an invitation.")
          }
        />
        {parameter("link") && <Notice kind="warning">{t("That link has been used, or is too old. Ask for a new one.")}</Notice>}
        {provider && (
          <>
            <SignOnFailure provider={provider} />
            <SignOnLink title={t("Sign in with {0}", provider)} primary />
            <div class="or">{t("or with a password")}</div>
          </>
        )}
        <label>
          {t("Name|person")}
          <input name="name" required autocomplete="username" maxLength={64} readOnly={Boolean(known)} defaultValue={known ?? ""} />
        </label>
        <label>
          {token ? t("Password, of 10 characters or more") : t("Password")}
          <input name="password" type="password" required autocomplete={token ? "new-password" : "current-password"} />
        </label>
        <Failure error={error} />
        <button type="submit" class={provider ? undefined : "primary"} disabled={busy}>
          {known ? t("Set the password") : token ? t("Make the account") : t("Sign in|button")}
        </button>
        {error && !token && (
          <p class="quiet">
            {rich("Forgotten your password? The server's owner can reset it. The owner runs {0}.", <code>tolchain recover</code>)}
          </p>
        )}
      </form>
      <div class="buttons">
        <ManualLink />
        <Switch />
      </div>
    </main>
  );
}
