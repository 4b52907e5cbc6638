import type { VNode } from "preact";
import { useDocument } from "../../api/load";
import type { GatewayProviderOffer } from "../../api/types";
import { t } from "../../language/language";
import { address, parameter } from "../../state/router";
import { Failure } from "../../ui/Page";

/** Returns the name of the server's sign-on provider: "" if it has none, and undefined until it has said. */
export function useProvider(): string | undefined {
  const { data, error } = useDocument<GatewayProviderOffer>("/signon");
  return data || error ? (data?.label ?? "") : undefined;
}

/** Leads to the provider, and from there back to the present page. Its target keeps the app's router from following it. */
export function SignOnLink({ title, primary }: { title: string; primary?: boolean }): VNode {
  const next = new URL(address.value);
  next.searchParams.delete("signon");
  next.searchParams.delete("link");
  return (
    <a
      class={primary ? "button primary" : "button"}
      href={`/signon/start?next=${encodeURIComponent(next.pathname + next.search)}`}
      target="_self"
    >
      {title}
    </a>
  );
}

function describeFailure(cause: string, provider: string): string {
  switch (cause) {
    case "down":
      return t("{0} does not answer. Try again in a few minutes. Signing in with a password still works.", provider);
    case "stale":
      return t("That sign-on took too long, was used already, or began in another tab or browser. Try again.");
    case "denied":
      return t("{0} did not let you in, or you cancelled.", provider);
    case "invalid":
      return t("The answer from {0} could not be accepted. The server's owner finds the cause in its log.", provider);
    case "not_admitted":
      return t("At {0} you are in none of the groups that may use this server. Ask its owner.", provider);
    case "disabled":
      return t("Your account is disabled. Ask the server's owner.");
    case "taken":
      return t("You already have another account here through {0}. Ask the server's owner to unlink that one.", provider);
    default:
      return t("The sign-on could not be finished. Try again.");
  }
}

/** Says why a sign-on has failed, if the address names a cause. */
export function SignOnFailure({ provider }: { provider: string }): VNode {
  const cause = parameter("signon");
  return <Failure error={cause ? describeFailure(cause, provider) : undefined} />;
}
