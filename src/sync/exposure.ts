import { timestamp } from "../model/dates.ts";
import { idOfPath } from "../model/ids.ts";
import { error, type Problem } from "../model/problem.ts";
import { isOpen } from "../model/public.ts";
import { type Archive, withPresentKeys } from "../store/archive.ts";
import { heldFiles, storedPath } from "../store/documents/stored-files.ts";
import { findRecord } from "../store/records.ts";
import type { Repository } from "../system/git.ts";
import { commitsIn, versionsIn } from "./objects.ts";
import type { Target } from "./remote.ts";

/** In an archive with a key, the closed files of which a push would send a readable copy. */
export async function readableClosedFiles(
  archive: Archive,
  repository: Repository,
  { remote, branch }: Target,
  { head, tip }: { head: string; tip?: string },
): Promise<Problem[]> {
  if (withPresentKeys(archive).settings.age_recipients.length === 0) return [];
  const { prefix } = repository;
  const commits = await commitsIn(repository, "--no-merges", head, "--not", `--remotes=${remote}`);
  const sent = await versionsIn(repository, commits);
  const files = [...sent.keys()].filter((path) => path.startsWith(`${prefix}documents/`));
  const ids = new Set(files.flatMap((path) => idOfPath(path.slice(prefix.length)) ?? []));
  const now = timestamp(archive.now());
  const message = "Nothing was pushed: this file is closed, but your commits hold a readable copy.";
  const drop = tip
    ? `git reset --soft ${remote}/${branch} && git commit`
    : "the steps of “Purging a file” in docs/security.md";
  return [...ids].flatMap((id) => {
    const hint = `Seal it with \`eprints reseal ${id}\`, then drop the copy with: ${drop}\nIf all who can read the remote may read it, run: git push`;
    return (findRecord(archive, id)?.documents ?? [])
      .filter((document) => !isOpen(document, now))
      .flatMap((one) => heldFiles(one).map(({ filename }) => storedPath(id, one.pos, filename)))
      .filter((file) => sent.has(prefix + file))
      .map((file) => error("closed-file-in-commit", message, hint, { file }));
  });
}
