import type { Reporter } from "../../system/reporter.ts";
import { hasJournal } from "../state.ts";
import { settleJournal } from "./journal.ts";
import { acquireLock, isLocked, type Lock } from "./lock.ts";

const CLEANED = "Cleaned up after a command that was interrupted.";
const DAMAGED = `A command was interrupted, and its journal is damaged.
  No commit is lost. \`git status\` shows any files that it left.`;

/** Takes the archive's lock, and finishes or undoes whatever a killed command left. */
export async function lockAndRecover(root: string, reporter: Reporter): Promise<Lock> {
  const lock = await acquireLock(root, (pid) =>
    reporter.note(`Waiting for another eprints command (process ${pid})…`),
  );
  try {
    if (hasJournal(root)) reporter.note((await settleJournal(root, lock)) ? CLEANED : DAMAGED);
    return lock;
  } catch (cause) {
    lock.release();
    throw cause;
  }
}

/** For commands that only read, and so never wait for one that is at work. */
export async function recoverIfInterrupted(root: string, reporter: Reporter): Promise<void> {
  if (hasJournal(root) && !isLocked(root)) (await lockAndRecover(root, reporter)).release();
}
