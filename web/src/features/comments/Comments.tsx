import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Thread } from "../../api/types";
import { when } from "../../figures/format";
import { rich, t } from "../../language/language";
import { split } from "../../state/model";
import { useProject } from "../../state/project";
import { unitSections } from "../../state/sections";
import { Avatar } from "../../ui/Avatar";
import { submitOnEnter, useDraft, useDraftForm } from "../../ui/draft";
import { draftOf } from "../../ui/draftStore";
import { useAction } from "../../ui/form";
import { Failure, Page, Section } from "../../ui/Page";
import { entryName, isRemoved } from "../../ui/record";

interface BoxProps {
  /** Names the draft. */
  form: string;
  prompt: string;
  /** The path is that of the request, under the project. */
  path: string;
  entry?: string;
}

function CommentBox({ form, prompt, path, entry }: BoxProps): VNode {
  const { onSubmit, busy, error, field } = useDraftForm(form, ({ value, send }) => send("POST", path, { entry, text: value("text") }));
  return (
    <form class="comment-box" onSubmit={onSubmit}>
      <textarea {...field("text")} rows={1} required aria-label={prompt} placeholder={`${prompt}…`} onKeyDown={submitOnEnter} />
      <button type="submit" disabled={busy}>
        {t("Send")}
      </button>
      <Failure error={error} />
    </form>
  );
}

function Conversation({ thread: { number, comments, resolved, removed } }: { thread: Thread }): VNode {
  const project = useProject();
  const { run, error } = useAction();
  const form = `reply ${number}`;
  const replying = !useDraft(form).isEmpty;
  const archived = project.main.team?.archived;
  const body = (
    <>
      <ol class="activity">
        {comments.map(({ author, time, text }, i) => (
          <li key={time}>
            <Avatar name={author} />
            <div>
              <p>
                <b>{author}</b>
                <time class="quiet">{when(time)}</time>
                {i === 0 && !archived && (
                  <span class="tools">
                    <button
                      type="button"
                      class="flat"
                      onClick={() => run(() => project.teamAction("POST", `threads/${number}/${resolved ? "reopen" : "resolve"}`))}
                    >
                      {resolved ? t("Reopen") : t("Resolve")}
                    </button>
                  </span>
                )}
              </p>
              <p class="prose">{text}</p>
            </div>
          </li>
        ))}
      </ol>
      <Failure error={error} />
    </>
  );
  return (
    <div class="thread">
      {removed && (
        <p class="quiet">
          {rich(
            "{0} removed what this is about, in {1}.",
            removed.author,
            <a href={`${project.main.url("history", "compare")}?from=${removed.revision - 1}&to=${removed.revision}`}>
              {t("revision {0}|in", removed.revision)}
            </a>,
          )}
        </p>
      )}
      {resolved ? (
        <details>
          <summary>{t("✓ Resolved by {0}: {1}", resolved.author, comments[0]?.text)}</summary>
          {body}
        </details>
      ) : (
        body
      )}
      {((!resolved && !archived) || replying) && (
        <CommentBox key={form} form={form} prompt={t("Reply")} path={`threads/${number}/comments`} />
      )}
    </div>
  );
}

function commentForm(entry: string): string {
  return `comment ${entry}`;
}

/** Moves a comment that was begun on an entry to the id that the entry has since been given. */
function useDraftOfEarlierId(entry: string): void {
  const { main, author, id } = useProject();
  useLayoutEffect(() => {
    const draft = draftOf(author, id, commentForm(entry));
    for (const { type, path, new: newId } of main.feed.items.flatMap(({ events }) => events)) {
      if (!type.endsWith(".renamed") || `${split(path)[0]}/${newId}` !== entry || main.model.get(path)) continue;
      const earlier = draftOf(author, id, commentForm(path));
      if (earlier.isEmpty || !draft.isEmpty) continue;
      draft.type("text", earlier.values.text ?? "");
      earlier.discard();
    }
  }, [entry]);
}

/** Shows the threads on one entry, and a box that starts another. A box that holds text stays, whatever others do. */
export function Threads({ entry }: { entry: string }): VNode {
  const project = useProject();
  const exists = entry.startsWith("proposals/") || unitSections.has(split(entry)[0]) || project.main.model.get(entry);
  const isOnIt = (thread: Thread): boolean => thread.entry === entry || (!exists && thread.removed?.entry === entry);
  const threads = project.main.team?.threads.filter(isOnIt) ?? [];
  const form = commentForm(entry);
  const begun = !useDraft(form).isEmpty;
  useDraftOfEarlierId(entry);
  return (
    <div class="threads">
      {threads.map((thread) => (
        <Conversation key={thread.number} thread={thread} />
      ))}
      {((exists && !project.main.team?.archived) || begun) && <CommentBox form={form} prompt={t("Comment")} path="threads" entry={entry} />}
    </div>
  );
}

/** Keeps entries in the order in which they were first shown, with new ones on top. Moving a section would take the cursor out of it. */
function useSteadyOrder(entries: string[]): string[] {
  const shown = useRef<string[]>([]);
  const [known, present] = [new Set(shown.current), new Set(entries)];
  shown.current = [...[...present].filter((entry) => !known.has(entry)), ...shown.current.filter((entry) => present.has(entry))];
  return shown.current;
}

export function Comments(): VNode {
  const project = useProject();
  const threads = (project.main.team?.threads ?? []).toReversed().sort((a, b) => Number(Boolean(a.resolved)) - Number(Boolean(b.resolved)));
  const entries = useSteadyOrder([...threads.map(({ entry }) => entry), "project"]);
  return (
    <Page
      title={t("Comments")}
      lead={t("Select a row in any table to comment on it at the right. Enter sends, and Shift+Enter starts a new line.")}
    >
      {entries.slice(0, 200).map((entry) => (
        <Section
          key={entry}
          title={entryName(entry, project.model)}
          lead={!isRemoved(entry) && <a href={project.historyUrl(entry)}>{t("History")}</a>}
        >
          <Threads entry={entry} />
        </Section>
      ))}
    </Page>
  );
}
