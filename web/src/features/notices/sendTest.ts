import { call, Refusal } from "../../api/client";
import type { NoticesDelivery } from "../../api/types";
import { errorOf } from "../../language/server";

/** Sends a test, and throws its cause if it has not arrived. */
export async function sendTest(receiver: string, body?: unknown): Promise<void> {
  const tried = await call<NoticesDelivery>("POST", `notices/${receiver}/test`, body);
  if (tried.outcome !== "sent") throw new Refusal({ status: 502, detail: errorOf(tried) });
}
