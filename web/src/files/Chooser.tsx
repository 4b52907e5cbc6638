import type { VNode } from "preact";
import { Notice } from "../parts/Page";
import { type Remarks, upload } from "./upload";

/** Asks for a file. The page takes drops and pastes by itself. */
export function Chooser({ prompt, accept }: { prompt: string; accept: string }): VNode {
  const given = upload.value;
  return (
    <label class={given ? "chooser chosen" : "chooser"}>
      <span>{given ? given.name || "Pasted cells" : prompt}</span>
      <span class="button">{given ? "Choose another file" : "Choose a file"}</span>
      <input
        class="unseen"
        type="file"
        accept={accept}
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          if (file) upload.value = { name: file.name, body: file };
          currentTarget.value = "";
        }}
      />
    </label>
  );
}

/** What a reader had to say of a file. */
export function Said({ remarks: { errors, notes } }: { remarks: Remarks }): VNode {
  const lines = (list: Remarks["notes"], most: number): string =>
    [
      ...list.slice(0, most).map(({ line, message }) => (line && !message.startsWith("row ") ? `row ${line}: ${message}` : message)),
      ...(list.length > most ? [`and ${list.length - most} more`] : []),
    ].join("\n");
  return (
    <>
      {errors.length > 0 && <Notice kind="error">{lines(errors, 5)}</Notice>}
      {notes.length > 0 && <Notice kind="warning">{lines(notes, 30)}</Notice>}
    </>
  );
}
