import type { Stats } from "node:fs";

/** Some file systems keep times this coarsely, so a file this new may change again unseen. */
const CLOCK_GRAIN_MS = 2000;
const UNSETTLED = "?";

/** A text that changes whenever a file does, provided that it `isSettled`. */
export function stampOf({ ctimeMs, mtimeMs, size, ino }: Stats, now: number): string {
  const stamp = `${Math.trunc(ctimeMs)} ${Math.trunc(ctimeMs - mtimeMs)} ${size} ${ino}`;
  return ctimeMs < now - CLOCK_GRAIN_MS ? stamp : UNSETTLED + stamp;
}

export function isSettled(stamp: string): boolean {
  return !stamp.startsWith(UNSETTLED);
}

/** The stamp that a file will have once it has settled, if it does not change first. */
export function onceSettled(stamp: string): string {
  return isSettled(stamp) ? stamp : stamp.slice(UNSETTLED.length);
}
