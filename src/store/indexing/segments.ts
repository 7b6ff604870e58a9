import type { LiveEprint } from "../../model/public.ts";
import { shardPath } from "../../search/index-files.ts";
import { lengthOfAll, segmentsOf } from "../../search/indexer.ts";
import { onEveryCore } from "../../system/threads/pool.ts";
import type { Archive } from "../archive.ts";
import { cacheBytes, cachedSpan, forgetAllBut } from "../cache/files.ts";
import { keep, recall } from "../cache/memo.ts";
import { readingKey } from "../cache/record-batches.ts";
import type { Extracts } from "../extracts/extracts.ts";
import { type Contents, type FullTexts, type Packed, packSegment, shardName } from "./packing.ts";

export interface IndexedSegment extends Contents {
  read(file: Contents["files"][number]): Promise<Buffer>;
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
    const bytes = cachedSpan(root, name, start, size);
    return bytes && shardPath(contents.segment, shardName(bytes)) === path ? bytes : undefined;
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

/**
 * The index of records that are in order of id, and whose files have been read. For all the records of
 * a site it `isKept`, and a segment whose records are as they were is not indexed again.
 */
export async function indexSegments(
  archive: Archive,
  eprints: LiveEprint[],
  extracts: Extracts,
  isKept = false,
): Promise<IndexedSegment[]> {
  const { root, schema, reporter } = archive;
  const key = readingKey(archive);
  const lengthOf = (eprint: LiveEprint): number => extracts.fullTextLength(eprint);
  const segments = segmentsOf(eprints, lengthOf).map((records) => {
    const length = lengthOfAll(records.eprints, lengthOf);
    // A text that could not be read once may be read later.
    return {
      records,
      length,
      name: `${FOLDER}/${records.folder}`,
      inputs: [key, records.eprints, length],
    };
  });
  type Planned = (typeof segments)[number];
  const packHere = async ({ records }: Planned): Promise<Packed> =>
    packSegment(records, schema, await fullTextsOf(records.eprints, extracts));
  const done = new Map<Planned, IndexedSegment>();
  const found = (one: Planned, contents: Contents): void => {
    done.set(
      one,
      onDisk(root, `${one.name}.files`, contents, () => packHere(one)),
    );
  };
  const made = (one: Planned, { bytes, ...contents }: Packed): void => {
    if (!isKept) return void done.set(one, heldInMemory({ bytes, ...contents }));
    cacheBytes(root, `${one.name}.files`, new Uint8Array(bytes));
    keep(root, one.name, one.inputs, contents);
    found(one, contents);
  };

  if (isKept) {
    // A segment that is no more may hold the words of a file that has left the site.
    forgetAllBut(
      root,
      FOLDER,
      segments.map(({ records }) => records.folder),
    );
    for (const one of segments) {
      const saved = recall<Contents>(root, one.name, one.inputs);
      if (saved) found(one, saved);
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
