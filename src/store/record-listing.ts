import { lstatSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { recordFile } from "../model/ids.ts";
import { type Problem, warning } from "../model/problem.ts";
import { entriesIn, isLitter, walk } from "../system/folders.ts";
import { Thread } from "../system/threads/thread.ts";
import { stampOf } from "./cache/stamps.ts";

export interface RecordListing {
  /** In order. */
  ids: number[];
  /** For each, the `stampOf` its file. */
  stamps: string[];
  /** A warning for each file under records/ that is not where a record would be. */
  problems: Problem[];
}

/** Fills a listing, and pauses after each folder of records. */
function fill(listing: RecordListing, root: string): Iterable<void> {
  const now = Date.now();
  const stray = (file: string): void => {
    if (isLitter(file) || /\/\.|~$/.test(file)) return;
    const hint = `Record 42 is the plain file ${recordFile(42)}.`;
    listing.problems.push(
      warning("stray-file", "This file is not read as a record.", hint, { file }),
    );
  };
  const strayFolder = (folder: string): void => {
    for (const { path } of walk(`${root}/${folder}`)) stray(`${folder}/${path}`);
  };
  const visitRecord = (folder: string, id: number): void => {
    const stats = lstatSync(`${root}/${folder}/eprint.yaml`, { throwIfNoEntry: false });
    if (stats?.isFile() && id > 0) {
      listing.ids.push(id);
      listing.stamps.push(stampOf(stats, now));
    } else strayFolder(folder);
  };
  function* visit(folder: string, digits: string): Iterable<void> {
    for (const entry of entriesIn(`${root}/${folder}`)) {
      const path = `${folder}/${entry.name}`;
      if (path === "records/people") continue;
      if (!entry.isDirectory()) stray(path);
      else if (!/^\d\d$/.test(entry.name)) strayFolder(path);
      else if (digits.length < 6) yield* visit(path, digits + entry.name);
      else visitRecord(path, Number(digits + entry.name));
    }
    yield;
  }
  return visit("records", "");
}

export function listRecords(root: string): RecordListing {
  const listing: RecordListing = { ids: [], stamps: [], problems: [] };
  Array.from(fill(listing, root));
  return listing;
}

/** The same, letting other work go on meanwhile, such as a series of git commands. */
export async function listRecordsPolitely(root: string): Promise<RecordListing> {
  const listing: RecordListing = { ids: [], stamps: [], problems: [] };
  for (const _ of fill(listing, root)) await setImmediate();
  return listing;
}

/** The same on another thread, or else on this one, which then reports any fault. */
export function listRecordsOnThread(root: string): Promise<RecordListing> {
  return new Thread<{ listRecords: typeof listRecords }>(import.meta.url)
    .callOnce("listRecords", root)
    .catch(() => listRecords(root));
}

export function highestIdOnDisk(root: string, folder = "records", digits = ""): number {
  if (digits.length === 8) return Number(digits);
  for (const { name } of entriesIn(`${root}/${folder}`).reverse()) {
    const id = /^\d\d$/.test(name) ? highestIdOnDisk(root, `${folder}/${name}`, digits + name) : 0;
    if (id > 0) return id;
  }
  return 0;
}
