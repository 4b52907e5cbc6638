import type { GuestInvitation, Team, TeamGuest } from "../api/types";

/** Returns what the screens need of a team, for a guest: they read as a viewer does, and know of their own threads only. */
export function teamOfGuest({ baseline, threads }: GuestInvitation): Team {
  return {
    revision: baseline.revision,
    role: "viewer",
    stage: "design",
    independent_approval: "off",
    members: [],
    baselines: [],
    proposals: [],
    threads,
  };
}

/** Returns the present day as the server counts a guest's last day, which is in UTC. */
export function today(): string {
  return new Date().toISOString().slice(0, 10);
}

export function hasEnded({ until }: TeamGuest): boolean {
  return until !== undefined && until < today();
}
