import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { TeamGuestTopic, Thread } from "../../api/types";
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
import { MentionOffer } from "../notices/MentionOffer";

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
      <MentionOffer />
      <button type="submit" disabled={busy}>
        {t("Send")}
      </button>
      <Failure error={error} />
    </form>
  );
}

/** Tells the team that someone from outside reads a thread. */
function GuestMark({ topic }: { topic: TeamGuestTopic }): VNode | null {
  const { main } = useProject();
  const guest = main.team?.guests?.[topic.guest - 1];
  const baseline = main.team?.baselines[topic.baseline - 1];
  if (!guest) return null;
  return (
    <p class={guest.revoked ? "guest-mark ended" : "guest-mark"}>
      <b>{guest.revoked ? t("Was visible to the guest {0}", guest.name) : t("Visible to the guest {0}", guest.name)}</b>{" "}
      <a href={main.url("baselines", String(topic.baseline), ...main.model.sections.segmentsOf(topic.entry))}>
        {t("Baseline {0}", baseline?.name)}
      </a>
    </p>
  );
}

function Conversation({ thread: { number, comments, resolved, removed, guest } }: { thread: Thread }): VNode {
  const project = useProject();
  const { run, error } = useAction();
  const form = `reply ${number}`;
  const replying = !useDraft(form).isEmpty;
  const { takesComments, isShared } = project;
  const reader = guest && project.main.team?.guests?.[guest.guest - 1];
  const prompt = reader && !reader.revoked ? t("Reply to the guest") : t("Reply");
  const takesReply = takesComments && (!resolved || isShared); // A guest reopens a thread by answering it.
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
                {i === 0 && takesComments && !isShared && (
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
      {guest && <GuestMark topic={guest} />}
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
        <details open={isShared}>
          <summary>{t("✓ Resolved by {0}: {1}", resolved.author, comments[0]?.text)}</summary>
          {body}
        </details>
      ) : (
        body
      )}
      {(takesReply || replying) && <CommentBox key={form} form={form} prompt={prompt} path={`threads/${number}/comments`} />}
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
  // Beside a guest's thread, the box for a new one must not look like a way to answer them.
  const prompt = threads.some(({ guest }) => guest) ? t("Comment for the team only") : t("Comment");
  const begun = !useDraft(form).isEmpty;
  useDraftOfEarlierId(entry);
  return (
    <div class="threads">
      {threads.map((thread) => (
        <Conversation key={thread.number} thread={thread} />
      ))}
      {((exists && project.takesComments) || begun) && <CommentBox form={form} prompt={prompt} path="threads" entry={entry} />}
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
          lead={!isRemoved(entry) && !project.isShared && <a href={project.historyUrl(entry)}>{t("History")}</a>}
        >
          <Threads entry={entry} />
        </Section>
      ))}
    </Page>
  );
}
