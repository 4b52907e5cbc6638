// This file picks the shares that go with a requirement's method. services/internal/figures/shares.go has the same rule.

import type { Result } from "../api/types";
import { t } from "../language/language";
import { own } from "../state/model";

export interface Shares {
  heading: string;
  /** This stands beside them. It is empty if they need no note. */
  note: string;
  ofLink: (id: string) => number | undefined;
  /** Returns the share of all the parameters of a frame's zone and clearance together. */
  ofZone: (frame: string) => number | undefined;
}

/** Returns the shares of the worst case if the requirement is judged by that and has them, and otherwise those of the variance. */
export function sharesOf({ method, worst_case: worst, links = {}, zones }: Result): Shares {
  if (!worst?.shares_by) {
    return {
      heading: t("Share of the variance"),
      note: method === "worst_case" ? t("This worst case is not a sum over the links, so the shares are of the variance.") : "",
      ofLink: (id) => own(links, id)?.share,
      ofZone: (frame) => own(zones, frame),
    };
  }
  const byFrame = new Map<string, number>();
  for (const [id, { frame }] of Object.entries(links)) {
    if (frame) byFrame.set(frame, (byFrame.get(frame) ?? 0) + (own(worst.shares, id) ?? 0));
  }
  return {
    heading: t("Share of the worst case"),
    note: worst.shares_by === "exact" ? "" : t("The chain is not linear, so the shares of the worst case are linear estimates."),
    ofLink: (id) => own(worst.shares, id),
    ofZone: (frame) => byFrame.get(frame),
  };
}
