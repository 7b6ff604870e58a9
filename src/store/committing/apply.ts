import { messageOf, type Problem, warning } from "../../model/problem.ts";
import type { Repository } from "../../system/git.ts";
import type { MadeCommit } from "./commit.ts";
import { closeJournal, openJournal, settleJournal } from "./journal.ts";
import type { Lock } from "./lock.ts";
import { type FileChanges, moveIntoPlace } from "./working-tree.ts";

/**
 * Puts files in place under a journal, and has `commit` move the branch to match. That is the one
 * step at which the change happens: before it everything is undone, and after it, finished.
 */
export async function applyChange(
  { root, repository, lock }: { root: string; repository: Repository; lock: Lock },
  files: FileChanges,
  commit: () => Promise<MadeCommit>,
): Promise<{ commit: string | null; problems: Problem[] }> {
  openJournal(root, repository, files);
  let made: MadeCommit;
  try {
    moveIntoPlace(repository.top, files);
    made = await commit();
  } catch (cause) {
    // If this fails too, the journal stays for the next command.
    await settleJournal(root, lock).catch(() => undefined);
    throw cause;
  }
  try {
    await made.finish();
    closeJournal(root);
    return { commit: made.commit, problems: [] };
  } catch (cause) {
    const text = `The commit was made, but git's index could not be updated: ${messageOf(cause)}`;
    return {
      commit: made.commit,
      problems: [warning("index-not-updated", text, "The next eprints command will update it.")],
    };
  }
}
