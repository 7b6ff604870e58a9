import type { LiveEprint } from "../../model/public.ts";
import type { Schema } from "../../model/schema.ts";
import { SORT_KEYS } from "../../search/documents.ts";
import { searchFields } from "../../search/fields.ts";
import { INDEX_VERSION, MANIFEST, type Manifest } from "../../search/index-files.ts";
import { IndexReader } from "../../search/index-reader.ts";
import { ranksOf } from "../../search/indexer.ts";
import type { Archive } from "../archive.ts";
import { extractAll } from "../extracts/extracts.ts";
import { type IndexedSegment, indexSegments } from "./segments.ts";

export function manifestOf(
  schema: Schema,
  segments: IndexedSegment[],
  orders: Manifest["orders"],
): Manifest {
  const fields = searchFields(schema);
  return {
    version: INDEX_VERSION,
    fields,
    segments: segments.map(({ segment }) => segment),
    orders,
  };
}

/** Reads segments as the site's search page would. `eprints` are theirs, in order of id. */
export function readerOf(
  schema: Schema,
  segments: IndexedSegment[],
  eprints: LiveEprint[],
): Promise<IndexReader> {
  const files = new Map(
    segments.flatMap((one) => one.files.map((file) => [file[0], () => one.read(file)] as const)),
  );
  return IndexReader.open(async (path) => {
    if (path === "author" || path === "title") return ranksOf(eprints.map(SORT_KEYS[path]));
    if (path === MANIFEST)
      return manifestOf(schema, segments, { author: "author", title: "title" });
    return JSON.parse((await files.get(path)?.())?.toString() ?? "");
  });
}

/** The index that the site would have for these records. */
export async function indexOf(
  archive: Archive,
  eprints: LiveEprint[],
  isKept?: boolean,
): Promise<IndexReader> {
  const searched = eprints
    .filter(({ inSearch }) => inSearch)
    .sort((a, b) => a.eprintid - b.eprintid);
  const extracts = await extractAll(archive, searched);
  return readerOf(
    archive.schema,
    await indexSegments(archive, searched, extracts, isKept),
    searched,
  );
}
