import type { Proposal, Role } from "../api/types";

export const roles: Role[] = ["viewer", "inspector", "designer", "technologist", "owner"];
export const stages = ["design", "process_planning", "production", "service"];

const areas: Record<Role, string[]> = {
  viewer: [],
  inspector: [],
  designer: ["design"],
  technologist: ["process", "quality"],
  owner: ["design", "process", "quality"],
};

export function owns(role: Role, area: string): boolean {
  return areas[role].includes(area);
}

/** Reports whether a role owns any area, and so may make proposals and baselines. */
export function ownsAny(role: Role): boolean {
  return areas[role].length > 0;
}

/** Reports whether an entry or a section is one that an inspector records. */
export function isRecord(path: string): boolean {
  return /^(measurements|builds)(\/|$)/.test(path);
}

export function isOpen(proposal: Proposal | undefined): boolean {
  return proposal?.state !== "merged" && proposal?.state !== "withdrawn";
}
