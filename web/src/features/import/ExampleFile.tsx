import type { VNode } from "preact";
import { request } from "../../api/client";
import { useAction } from "../../ui/form";
import { Failure } from "../../ui/Page";
import { upload } from "./upload";

interface Props {
  name: "end-play.csv" | "collar.csv" | "idler.step";
  title: string;
  onTaken?: () => void;
}

/** Takes one of the server's example files as if the user had chosen it. */
export function ExampleFile({ name, title, onTaken }: Props): VNode {
  const { run, busy, error } = useAction();
  async function take(): Promise<void> {
    upload.value = { name, body: await (await request("GET", `examples/${name}`)).blob() };
    onTaken?.();
  }
  return (
    <>
      <button type="button" disabled={busy} onClick={() => run(take)}>
        {title}
      </button>
      <Failure error={error} />
    </>
  );
}
