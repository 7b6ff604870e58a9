import { readFileSync } from "node:fs";
import { join } from "node:path";
import { joinWithNul, type Repository, splitAtNul } from "../../system/git.ts";
import { FastImport, type NewEntry } from "./fast-import.ts";
import type { IndexCopy } from "./index-copy.ts";
import type { Lock } from "./lock.ts";
import type { FileChanges } from "./working-tree.ts";

/** From this many files, git is made to write packs, and not a loose object for each file and folder. */
const BULK = 200;
const FILES_IN_A_PACK = 20_000;
/** A pack is put together in memory, and records may be long. */
const BYTES_IN_A_PACK = 16_000_000;

/** Git writes no object that it already has, so packing them first changes nothing but the cost. */
async function pack(
  repository: Repository,
  lock: Lock,
  paths: string[],
  entryOf: (path: string) => NewEntry,
): Promise<void> {
  const nobody = "eprints <> 0 +0000";
  const stream = new FastImport(repository, lock);
  for (let next = 0; next < paths.length; ) {
    stream.startCommit({ author: nobody, committer: nobody, message: "Pack objects" });
    for (const path of paths.slice(next, next + FILES_IN_A_PACK)) {
      stream.setFile(path, entryOf(path));
      next++;
      if (stream.size >= BYTES_IN_A_PACK) break;
    }
    stream.endCommit();
    await stream.run();
  }
}

/** Unlike `git add`, this pays no heed to ignore rules, and is linear in the number of paths. */
export async function addToIndex(
  repository: Repository,
  lock: Lock,
  index: IndexCopy,
  files: FileChanges,
): Promise<void> {
  const { top, prefix } = repository;
  const bulkIn = (folder: string): string[] => {
    const paths = [...files.keys()].filter(
      (one) => files.get(one) && one.startsWith(prefix + folder),
    );
    return paths.length >= BULK ? paths : [];
  };
  const [records, documents] = [bulkIn("records/"), bulkIn("documents/")];
  await pack(repository, lock, records, (path) => ({
    mode: "100644",
    content: readFileSync(join(top, path)),
  }));
  // Documents may go through Git LFS, so git must read them itself. It packs what it takes for big.
  const config = documents.length > 0 ? ["core.bigFileThreshold=1"] : [];
  const args = ["update-index", "--add", "--remove", "--replace", "-z", "--stdin"];
  await index.git(args, { input: joinWithNul([...files.keys()]), config });
  if (documents.length === 0) return;
  const entries = new Map<string, NewEntry>();
  for (const line of splitAtNul(await index.git(["ls-files", "--stage", "-z"]))) {
    const [mode = "", oid = ""] = line.split(" ", 2);
    entries.set(line.slice(line.indexOf("\t") + 1), { mode, oid });
  }
  await pack(repository, lock, documents, (path) => entries.get(path));
}
