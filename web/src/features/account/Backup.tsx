import type { VNode } from "preact";
import { rich, t } from "../../language/language";
import { Section } from "../../ui/Page";

/** Tells the server's owner how a backup is made, since nothing makes one by itself. */
export function Backup(): VNode {
  return (
    <Section title={t("Backup")}>
      <p class="quiet">
        {rich(
          "The server makes no backups by itself. To save every project and account in one file, run {0} on its computer, with the same --data or --nats as the server. The server can keep running.",
          <code>tolchain backup FILE</code>,
        )}
      </p>
    </Section>
  );
}
