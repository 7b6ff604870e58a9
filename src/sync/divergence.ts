import { join } from "node:path";
import { idOfPath, MAX_ID, recordFile } from "../model/ids.ts";
import { mapSides, type Side } from "../model/merge.ts";
import { isError, Refusal, refuse } from "../model/problem.ts";
import { type Moves, movesFor } from "../model/renumbering.ts";
import type { Schema } from "../model/schema.ts";
import { readSettings } from "../model/settings.ts";
import { type Archive, loadSchema, SETTINGS_FILE } from "../store/archive.ts";
import { Blobs } from "../store/blobs.ts";
import type { Entry } from "../store/committing/index-copy.ts";
import { nextId } from "../store/next-id.ts";
import { decodeText } from "../system/encodings.ts";
import type { Repository } from "../system/git.ts";
import { parseYaml } from "../system/yaml/data.ts";
import { parseYamlFile, readYamlFile, type YamlFile } from "../system/yaml/files.ts";
import { recordIdOf } from "./data-files.ts";
import { mergeLines } from "./merging.ts";
import { commitsIn, type Diff, diffOf, type Step, versionsIn } from "./objects.ts";
import { namesRecords } from "./renumbering.ts";

/** How a clone and its remote have gone their own ways since the last commit that they share. */
export interface Divergence {
  root: string;
  /** The schema as it will be once both sides' changes to it are merged. */
  schema: Schema;
  steps: Step[];
  /** All the steps together. */
  local: Diff;
  remote: Diff;
  /** The local records whose ids the remote has given to others. */
  moves: Moves;
  blobs: Blobs;
  /** A path from the top of the repository as a path in the archive; empty if it lies outside. */
  fileOf(path: string): string;
  prefix: string;
}

/**
 * Drops from the steps each new file's versions up to the last that the remote has held too, as
 * after a pull request was squashed. Gives what is left, all together.
 */
function withoutShared(
  { steps, remote, prefix, fileOf }: Pick<Divergence, "steps" | "remote" | "prefix" | "fileOf">,
  held: Map<string, Set<string>>,
): Diff {
  const isNew = new Map<string, boolean>();
  const shared = new Map<string, [lastStep: number, entry: Entry]>();
  for (const [index, { diff }] of steps.entries()) {
    for (const [path, { before, after }] of diff) {
      if (!isNew.has(path)) isNew.set(path, before === undefined);
      if (isNew.get(path) && after && held.get(path)?.has(after.oid))
        shared.set(path, [index, after]);
    }
  }
  for (const [path, [lastStep, entry]] of shared) {
    // Two different records with one id may hold the same file, and each must keep its copy.
    const id = idOfPath(fileOf(path));
    if (id && !shared.has(prefix + recordFile(id))) continue;
    for (const { diff } of steps.slice(0, lastStep + 1)) diff.delete(path);
    remote.set(path, { before: entry, after: remote.get(path)?.after });
  }
  const local: Diff = new Map();
  for (const [path, change] of steps.flatMap(({ diff }) => [...diff])) {
    local.set(path, { before: (local.get(path) ?? change).before, after: change.after });
  }
  return local;
}

/** Refuses a remote that a newer release has written to. */
export async function refuseNewerFormat(repository: Repository, remote: Diff): Promise<void> {
  const entry = remote.get(repository.prefix + SETTINGS_FILE)?.after;
  if (!entry) return;
  const blobs = new Blobs(repository);
  await blobs.load([entry]);
  const { problems } = readSettings(parseYaml(decodeText(blobs.get(entry)).text).data);
  const newer = problems.filter(({ field }) => field === "format");
  if (newer.length > 0)
    throw new Refusal(newer.map((one) => ({ ...one, file: "The remote's eprints.yaml" })));
}

async function mergedSchema(found: Divergence, keep: Side): Promise<Schema> {
  const { root, local, remote, blobs, fileOf } = found;
  const merged = new Map<string, YamlFile>();
  for (const [path, { before, after }] of remote) {
    const file = fileOf(path);
    if (!file.startsWith("schema/")) continue;
    const entries = { base: before, local: local.get(path)?.after ?? before, remote: after };
    await blobs.load(Object.values(entries));
    const { content } = await mergeLines(
      root,
      mapSides(entries, (one) => blobs.get(one)),
      keep,
    );
    merged.set(file, parseYamlFile(file, decodeText(content).text));
  }
  if (merged.size === 0) return found.schema;
  const read = (file: string): YamlFile => merged.get(file) ?? readYamlFile(join(root, file), file);
  const { schema, problems } = loadSchema(root, read);
  return problems.some(isError) ? found.schema : schema;
}

export async function findDivergence(
  { root, schema }: Archive,
  repository: Repository,
  { base, tip, steps, keep }: { base: string; tip: string; steps: Step[]; keep: Side },
): Promise<Divergence> {
  const { prefix } = repository;
  const fileOf = (path: string): string =>
    path.startsWith(prefix) ? path.slice(prefix.length) : "";
  const remote = await diffOf(repository, base, tip);
  await refuseNewerFormat(repository, remote);
  const held = await versionsIn(repository, await commitsIn(repository, `${base}..${tip}`));
  const local = withoutShared({ steps, remote, prefix, fileOf }, held);

  const taken = new Set([...held.keys()].flatMap((path) => idOfPath(fileOf(path)) ?? []));
  const added = [...local].flatMap(([path, { before }]) =>
    before ? [] : (recordIdOf(fileOf(path)) ?? []),
  );
  let firstFree = await nextId(root, repository);
  for (const id of taken) firstFree = Math.max(firstFree, id + 1);
  const moves = movesFor(added, taken, firstFree);
  if (firstFree + moves.size > MAX_ID + 1)
    refuse("no-more-ids", `Ids have run out: record ${MAX_ID} exists.`);

  const blobs = new Blobs(repository);
  const changes = [
    ...steps.flatMap(({ diff }) => [...diff]),
    ...[...remote].filter(([path]) => local.has(path)),
  ];
  await blobs.load(
    changes.flatMap(([path, { before, after }]) =>
      namesRecords(fileOf(path)) ? [before, after] : [],
    ),
  );
  const found = { root, schema, steps, local, remote, moves, blobs, fileOf, prefix };
  return { ...found, schema: await mergedSchema(found, keep) };
}
