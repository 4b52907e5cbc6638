import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { go, parameter } from "../../state/router";
import { withQuery } from "../pieces/query";
import { maxQueryLength } from "./hits";

/** Edits the parameter q of the address, without adding a step to the browser's history for each key. */
export function QueryInput({ label, prompt, focused }: { label: string; prompt: string; focused?: boolean }): VNode {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (focused) input.current?.focus();
  }, []);
  return (
    <input
      ref={input}
      type="search"
      aria-label={label}
      placeholder={prompt}
      autocomplete="off"
      spellcheck={false}
      maxLength={maxQueryLength}
      value={parameter("q") ?? ""}
      onInput={(event) => go(withQuery({ q: event.currentTarget.value }), true)}
    />
  );
}
