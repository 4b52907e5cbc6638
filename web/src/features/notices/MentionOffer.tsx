import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { t } from "../../language/language";
import { useProject } from "../../state/project";
import { Avatar } from "../../ui/Avatar";
import { type Offer, offerFor } from "./offer";

/** Offers the members' names after an @ in the text area of the form that it stands in. */
export function MentionOffer(): VNode {
  const { main, author } = useProject();
  const holder = useRef<HTMLDivElement>(null);
  const [offer, setOffer] = useState<Offer>();
  const [marked, setMarked] = useState(0);
  const names = (main.team?.members ?? []).map(({ name }) => name).filter((name) => name !== author);
  const box = (): HTMLTextAreaElement | null | undefined => holder.current?.closest("form")?.querySelector("textarea");

  function choose(name: string | undefined): void {
    const area = box();
    if (!area || !offer || !name) return;
    area.setRangeText(`${name} `, offer.start, area.selectionEnd, "end");
    area.dispatchEvent(new Event("input", { bubbles: true }));
    setOffer(undefined);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (!offer || event.isComposing || event.shiftKey) return;
    const count = offer.names.length;
    if (event.key === "ArrowDown") setMarked((marked + 1) % count);
    else if (event.key === "ArrowUp") setMarked((marked + count - 1) % count);
    else if (event.key === "Enter" || event.key === "Tab") choose(offer.names[marked]);
    else if (event.key === "Escape") setOffer(undefined);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  useLayoutEffect(() => {
    const area = box();
    if (!area) return;
    const listening = new AbortController();
    const { signal } = listening;
    const update = (): void => {
      setOffer(offerFor(area.value.slice(0, area.selectionEnd), names));
      setMarked(0);
    };
    const close = (): void => setOffer(undefined);
    area.addEventListener("input", update, { signal });
    area.addEventListener("blur", close, { signal });
    area.addEventListener("click", close, { signal });
    area.addEventListener("keydown", (event) => /^(Arrow(Left|Right)|Home|End)$/.test(event.key) && close(), { signal });
    area.form?.addEventListener("keydown", onKeyDown, { signal, capture: true }); // It comes before the Enter that sends the comment.
    return () => listening.abort();
  });

  return (
    <div ref={holder} class="mention-offer" role="listbox" aria-label={t("Whom to mention")} hidden={!offer}>
      {offer?.names.map((name, i) => (
        <div
          key={name}
          role="option"
          tabIndex={-1}
          aria-selected={i === marked}
          onMouseDown={(event) => {
            event.preventDefault(); // The focus stays in the text.
            choose(name);
          }}
        >
          <Avatar name={name} /> {name}
        </div>
      ))}
    </div>
  );
}
