import { useComputed } from "@preact/signals";
import type { TargetedKeyboardEvent, VNode } from "preact";
import { useContext, useId, useLayoutEffect, useMemo, useState } from "preact/hooks";
import { useDocument } from "../../api/load";
import type { GatewayProjectList } from "../../api/types";
import { t } from "../../language/language";
import { ProjectContext } from "../../state/project";
import { Dialog } from "../../ui/Dialog";
import { ManualPage } from "../../ui/ManualLink";
import { isSearching } from "../../ui/TopBar";
import { useArrival } from "./arrival";
import { type Command, generalCommands, manualCommands, projectCommands } from "./commands";
import { searchAllCommand, searchAllKey, useHits } from "./everywhere";
import { Index } from "./search";

const mostShown = 50;

const steps: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 };

function close(): void {
  isSearching.value = false;
}

/** Runs a command once the dialog has given the focus back, so that the command may move it on. */
function choose(command: Command): void {
  close();
  queueMicrotask(command.run);
}

function useIndex(): Index<Command> {
  const project = useContext(ProjectContext);
  const own = useComputed(() => (project ? projectCommands(project) : [])).value;
  const listed = useDocument<GatewayProjectList>("projects").data;
  const manual = useContext(ManualPage);
  return useMemo(() => {
    const others = listed?.projects.filter(({ id }) => id !== project?.id) ?? [];
    return new Index([...own, ...generalCommands(others), ...manualCommands(manual)]);
  }, [own, listed, manual]);
}

function Search(): VNode {
  const id = useId();
  const index = useIndex();
  const [query, setQuery] = useState("");
  const [chosen, setChosen] = useState<string>(); // It is a key, so that another's edit does not move the choice to a neighbour.
  const found = useMemo(() => index.find(query), [index, query]);
  const listed = found.slice(0, mostShown);
  const hits = useHits(query, listed, useContext(ProjectContext)?.id);
  const shown = query.trim() ? [...listed, searchAllCommand(query), ...hits] : listed;
  const active = Math.max(
    shown.findIndex(({ key }) => key === chosen),
    0,
  );
  useLayoutEffect(() => {
    document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: "nearest" });
  }, [active, query]);

  function onKeyDown(event: TargetedKeyboardEvent<HTMLInputElement>): void {
    if (event.isComposing) return;
    const step = steps[event.key];
    const command = shown[active];
    if (step) setChosen(shown[Math.min(Math.max(active + step, 0), shown.length - 1)]?.key);
    else if (event.key === "Enter" && command) choose(command);
    else return;
    event.preventDefault();
  }

  return (
    <div class="palette">
      <input
        role="combobox"
        aria-label={t("Search")}
        aria-autocomplete="list"
        aria-expanded={shown.length > 0}
        aria-controls={id}
        aria-activedescendant={shown.length > 0 ? `${id}-${active}` : undefined}
        placeholder={t("Type a name, an id, a screen or an action")}
        autocomplete="off"
        spellcheck={false}
        value={query}
        onInput={(event) => {
          setQuery(event.currentTarget.value);
          setChosen(undefined);
        }}
        onKeyDown={onKeyDown}
      />
      <div
        id={id}
        role="listbox"
        tabIndex={-1}
        aria-label={t("Matches")}
        hidden={shown.length === 0}
        onMouseDown={(event) => event.preventDefault()}
      >
        {shown.map((command, i) => (
          // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the focus and the keys stay with the input
          <div
            key={command.key}
            id={`${id}-${i}`}
            role="option"
            class={command.key === searchAllKey ? "search-all" : undefined}
            aria-selected={i === active}
            onPointerMove={() => setChosen(command.key)}
            onClick={() => choose(command)}
          >
            <span>
              {command.title} {command.id && <span class="quiet">{command.id}</span>}
            </span>{" "}
            <small>{command.kind}</small>
          </div>
        ))}
      </div>
      <footer>
        <output>
          {found.length > listed.length
            ? t("The first {0} of {1, number} matches", listed.length, found.length)
            : t("{0, plural, =0 {Nothing matches} one {# match} other {# matches}}", found.length + hits.length)}
        </output>
        <span>{t("↑ ↓ choose · Enter opens · Esc closes")}</span>
      </footer>
    </div>
  );
}

function onShortcut(event: KeyboardEvent): void {
  // In a layout with no Latin letters, such as the Russian one, the key is known by its place.
  const isK = /^[a-z]$/i.test(event.key) ? event.key.toLowerCase() === "k" : event.code === "KeyK";
  if (!isK || !(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey) return;
  event.preventDefault();
  isSearching.value = !document.querySelector("dialog[open]"); // This closes the palette, and never opens it over a question.
}

function onBackdrop(event: MouseEvent): void {
  if (isSearching.value && event.target instanceof HTMLDialogElement) close();
}

/** Finds and runs any command by a few of its letters. It opens on Ctrl+K, or from the top bar. */
export function Palette(): VNode | null {
  useArrival();
  useLayoutEffect(() => {
    const listening = new AbortController();
    addEventListener("keydown", onShortcut, { capture: true, signal: listening.signal });
    addEventListener("click", onBackdrop, listening);
    return () => {
      listening.abort();
      close();
    };
  }, []);
  if (!isSearching.value) return null;
  return (
    <Dialog title={t("Search and commands")} onClose={close}>
      <Search />
    </Dialog>
  );
}
