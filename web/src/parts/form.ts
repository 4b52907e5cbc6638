import type { TargetedSubmitEvent } from "preact";
import { useState } from "preact/hooks";
import { problemOf } from "../state/api";

interface Submission {
  onSubmit: (event: TargetedSubmitEvent<HTMLFormElement>) => void;
  busy: boolean;
  error: string;
}

/** Runs an action with a form's values, and keeps its error. */
export function useSubmit(action: (value: (name: string) => string, data: FormData) => Promise<void> | void): Submission {
  const [state, setState] = useState({ busy: false, error: "" });
  async function onSubmit(event: TargetedSubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    const data = new FormData(event.currentTarget);
    setState({ busy: true, error: "" });
    try {
      await action((name) => String(data.get(name) ?? ""), data);
      setState({ busy: false, error: "" });
    } catch (error) {
      setState({ busy: false, error: problemOf(error).detail });
    }
  }
  return { ...state, onSubmit };
}
