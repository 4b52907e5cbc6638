import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Avatar } from "../parts/Avatar";
import { useAction } from "../parts/form";
import { Failure, Section } from "../parts/Page";
import { call, useDocument } from "../state/api";
import type { User } from "../state/types";

/** A text that is shown once, to be copied. */
export function Secret({ label, value }: { label: string; value: string }): VNode {
  return (
    <label>
      {label}
      <input readOnly value={value} onFocus={(event) => event.currentTarget.select()} />
    </label>
  );
}

/** The accounts of the server, for its owner. */
export function People(): VNode {
  const [round, setRound] = useState(0);
  const [link, setLink] = useState<{ label: string; value: string }>();
  const accounts = useDocument<{ accounts: User[] }>(`accounts?round=${round}`).data?.accounts ?? [];
  const { run, error } = useAction();
  const makeLink = (route: string, label: string): Promise<void> =>
    run(async () => setLink({ label, value: location.origin + (await call<{ path: string }>("POST", route)).path }));
  const route = (name: string): string => `accounts/${encodeURIComponent(name)}`;
  return (
    <Section
      title="People"
      lead="The owner of a project adds them to it, under Settings."
      tools={
        <button type="button" onClick={() => makeLink("invitations", "Invitation link. It makes one account, and lasts a week.")}>
          Make an invitation
        </button>
      }
    >
      {link && <Secret {...link} />}
      <Failure error={error} />
      <table class="list">
        <tbody>
          {accounts.map(({ name, owner, disabled }) => (
            <tr key={name}>
              <td>
                <Avatar name={name} /> <b>{name}</b> <span class="quiet">{owner ? "the server's owner" : disabled && "disabled"}</span>
              </td>
              <td class="right">
                {!owner && !disabled && (
                  <button
                    type="button"
                    class="flat"
                    onClick={() => makeLink(`${route(name)}/reset`, `A link with which ${name} sets a new password. It lasts a day.`)}
                  >
                    Reset the password
                  </button>
                )}
                {!owner && (
                  <button
                    type="button"
                    class="flat"
                    onClick={() => run(() => call("PATCH", route(name), { disabled: !disabled }).then(() => setRound(round + 1)))}
                  >
                    {disabled ? "Enable" : "Disable"}
                  </button>
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Section>
  );
}
