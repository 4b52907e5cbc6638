import type { RefObject, VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { t } from "../../language/language";

const takesText = "input, textarea, select, dialog, [contenteditable]";

/** Gives the focus to the scanner's input at the start, after a tap, and when a key is typed where no text is taken. */
function useKeptFocus(input: RefObject<HTMLInputElement | null>): void {
  useLayoutEffect(() => {
    const claim = (): void => {
      if (!document.activeElement?.closest(takesText) && !document.querySelector("dialog[open]"))
        input.current?.focus({ preventScroll: true });
    };
    const onKey = ({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): void => {
      if (key.length === 1 && key !== " " && !ctrlKey && !metaKey && !altKey) claim();
    };
    const onClick = (): void => {
      if (getSelection()?.type !== "Range") claim(); // Text that is being copied stays selected.
    };
    input.current?.focus();
    addEventListener("keydown", onKey, true);
    addEventListener("click", onClick);
    return () => {
      removeEventListener("keydown", onKey, true);
      removeEventListener("click", onClick);
    };
  }, []);
}

/** Takes serials from a bar-code scanner or a keyboard. The input is emptied within the key's own event, so no redrawing can lose a scan. */
export function Scanner({ input, onScan }: { input: RefObject<HTMLInputElement | null>; onScan: (serial: string) => void }): VNode {
  useKeptFocus(input);
  function take(event: Event): void {
    event.preventDefault();
    const field = input.current;
    if (!field) return;
    const serial = field.value.trim();
    field.value = "";
    if (serial) onScan(serial);
  }
  return (
    <form class="scanner" onSubmit={take}>
      <input
        ref={input}
        aria-label={t("Serial of a piece")}
        placeholder={t("Scan a piece, or type its serial")}
        maxLength={400}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        enterkeyhint="enter"
      />
      <button type="submit">{t("Add|piece")}</button>
    </form>
  );
}
