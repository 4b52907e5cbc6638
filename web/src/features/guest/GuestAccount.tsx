import type { VNode } from "preact";
import { user } from "../../api/client";
import { t } from "../../language/language";
import { useAction } from "../../ui/form";
import { Failure, Page } from "../../ui/Page";
import { Password, signOut } from "../account/session";
import { GuestBar } from "./GuestBar";

/** Lets a guest sign out, and change their password. They have no tokens and get no notices. */
export function GuestAccount(): VNode {
  const leaving = useAction();
  return (
    <>
      <GuestBar />
      <main class="narrow">
        <Page
          title={user.value?.name ?? ""}
          lead={<a href="/shared">{t("Shared with you")}</a>}
          tools={
            <button type="button" onClick={() => leaving.run(signOut)}>
              {t("Sign out")}
            </button>
          }
        >
          <Password />
          <Failure error={leaving.error} />
        </Page>
      </main>
    </>
  );
}
