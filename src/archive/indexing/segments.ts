import type { LiveEprint } from "../../model/public.ts";
import { shardPath } from "../../search/index-files.ts";
import { lengthOfAll, type SegmentRecords, segmentsOf } from "../../search/indexer.ts";
import { Memory } from "../cache/memory.ts";
import { readingKey } from "../cache/record-batches.ts";
import type { Archive } from "../context.ts";
import type { Extracts } from "../extraction/extracts.ts";
import { entriesIn } from "../folders.ts";
import { cacheBytes, cachedSpan, forget, fromJsonBytes, statePath, toJsonBytes } from "../state.ts";
import { onEveryCore } from "../threads/pool.ts";
import { type Contents, type FullTexts, type Packed, packSegment, shardName } from "./packing.ts";

export interface IndexedSegment extends Contents {
  read(file: Contents["files"][number]): Promise<Buffer>;
}

export interface IndexOptions {
  /**
   * These are all the records of a site, so segments are kept in the cache, and one whose records are
   * as they were is not indexed again. Otherwise they are all made, and held in memory.
   */
  isKept?: boolean;
  clean?: boolean;
}

const FOLDER = "index";
/** A segment with less full text is indexed in the time that a thread takes to get going. */
const CHARACTERS_WORTH_A_THREAD = 4_000_000;
const POOL = {
  module: new URL("./packing.js", import.meta.url).href,
  limits: { maxYoungGenerationSizeMb: 16, maxOldGenerationSizeMb: 2000 },
  bytesEach: 500e6,
};

async function fullTextsOf(eprints: LiveEprint[], extracts: Extracts): Promise<FullTexts> {
  const pieces: Buffer[] = [];
  const spans: FullTexts["spans"] = new Map();
  let end = 0;
  for (const eprint of eprints.filter((one) => extracts.fullTextLength(one) > 0)) {
    const own: [number, number][] = [];
    for await (const text of extracts.fullText(eprint)) {
      pieces.push(text);
      own.push([end, end + text.length]);
      end += text.length;
    }
    spans.set(eprint.eprintid, own);
  }
  const bytes = new Uint8Array(end);
  for (const [at, [start]] of [...spans.values()].flat().entries())
    bytes.set(pieces[at] as Buffer, start);
  return { bytes: bytes.buffer, spans };
}

export function heldInMemory({ bytes, ...contents }: Packed): IndexedSegment {
  return { ...contents, read: async ([, start, size]) => Buffer.from(bytes, start, size) };
}

/** A segment whose files are in the cache. If they turn out not to be, it is indexed again. */
function onDisk(
  root: string,
  name: string,
  contents: Contents,
  pack: () => Promise<Packed>,
): IndexedSegment {
  let again: Promise<IndexedSegment> | undefined;
  const saved = ([path, start, size]: Contents["files"][number]): Buffer | undefined => {
    try {
      const bytes = cachedSpan(root, name, start, size);
      return shardPath(contents.segment, shardName(bytes)) === path ? bytes : undefined;
    } catch {
      return undefined;
    }
  };
  const mend = async (): Promise<IndexedSegment> => {
    const packed = await pack();
    cacheBytes(root, name, new Uint8Array(packed.bytes));
    return heldInMemory(packed);
  };
  return {
    ...contents,
    async read(file) {
      const bytes = saved(file);
      if (bytes) return bytes;
      again ??= mend();
      return (await again).read(file);
    },
  };
}

/** The index of records that are in order of id, and whose files have been read. */
export async function indexSegments(
  archive: Archive,
  eprints: LiveEprint[],
  extracts: Extracts,
  { isKept, clean }: IndexOptions = {},
): Promise<IndexedSegment[]> {
  const { root, schema, reporter } = archive;
  const memory = new Memory(root, readingKey(archive), { clean });
  const lengthOf = (eprint: LiveEprint): number => extracts.fullTextLength(eprint);
  const segments = segmentsOf(eprints, lengthOf).map((records) => {
    const length = lengthOfAll(records.eprints, lengthOf);
    // A text that could not be read once may be read later.
    return {
      records,
      length,
      name: `${FOLDER}/${records.folder}`,
      inputs: [records.eprints, length],
    };
  });
  type Planned = (typeof segments)[number];
  const packHere = async ({ records }: Planned): Promise<Packed> =>
    packSegment(records, schema, await fullTextsOf(records.eprints, extracts));
  const done = new Map<Planned, IndexedSegment>();
  const found = (one: Planned, contents: Contents): void => {
    done.set(
      one,
      onDisk(root, `remembered/${one.name}.files`, contents, () => packHere(one)),
    );
  };
  const made = (one: Planned, { bytes, ...contents }: Packed): void => {
    if (!isKept) return void done.set(one, heldInMemory({ bytes, ...contents }));
    cacheBytes(root, `remembered/${one.name}.files`, new Uint8Array(bytes));
    memory.keep(one.name, one.inputs, toJsonBytes(contents));
    found(one, contents);
  };

  if (isKept) {
    forgetOthers(
      root,
      `remembered/${FOLDER}`,
      segments.map(({ records }) => records),
    );
    for (const one of segments) {
      const saved = memory.recall(one.name, one.inputs);
      if (saved) found(one, fromJsonBytes(saved));
    }
  }
  const due = segments.filter((one) => !done.has(one));
  const heavy = due.filter(({ length }) => length >= CHARACTERS_WORTH_A_THREAD);
  const total = heavy.reduce((sum, { records }) => sum + records.eprints.length, 0);
  let indexed = 0;
  await onEveryCore<typeof import("./packing.ts"), Planned>(heavy, POOL, async (thread, one) => {
    const { records } = one;
    reporter.progress("Indexing full text", indexed, total);
    made(
      one,
      await thread.call(
        "packSegment",
        records,
        schema,
        await fullTextsOf(records.eprints, extracts),
      ),
    );
    indexed += records.eprints.length;
  });
  if (total > 0) reporter.progress("Indexing full text", total, total);
  for (const one of due) if (!done.has(one)) made(one, await packHere(one));
  return segments.map((one) => done.get(one) as IndexedSegment);
}

/** A segment that is no more may hold the words of a file that has left the site. */
function forgetOthers(root: string, folder: string, segments: SegmentRecords[]): void {
  const kept = new Set(segments.map((records) => records.folder));
  for (const { name } of entriesIn(statePath(root, folder)))
    if (!kept.has(name.replace(/\..*/, ""))) forget(root, `${folder}/${name}`);
}
