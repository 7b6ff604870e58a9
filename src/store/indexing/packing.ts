// What an indexing thread does.
import { hash } from "node:crypto";
import type { Schema } from "../../model/schema.ts";
import { searchFields } from "../../search/fields.ts";
import type { Segment } from "../../search/index-files.ts";
import { indexSegment, type SegmentRecords } from "../../search/indexer.ts";

/** The text of records' files in UTF-8, end to end, with where each record's lie. */
export interface FullTexts {
  bytes: ArrayBuffer;
  spans: Map<number, [start: number, end: number][]>;
}

/** A segment, and where each of its files lies among the bytes of them all. */
export interface Contents {
  segment: Segment;
  files: [path: string, start: number, size: number][];
}

export interface Packed extends Contents {
  bytes: ArrayBuffer;
}

/** Lower case only, because some file systems cannot tell case apart. */
export function shardName(content: string | Uint8Array): string {
  return hash("sha256", content, "buffer").readUIntBE(0, 5).toString(32);
}

export function packSegment(records: SegmentRecords, schema: Schema, texts?: FullTexts): Packed {
  const utf8 = Buffer.from(texts?.bytes ?? new ArrayBuffer(0));
  const fullText = ({ eprintid }: { eprintid: number }): string[] =>
    (texts?.spans.get(eprintid) ?? []).map(([start, end]) => utf8.toString("utf8", start, end));
  const source = { schema, fields: searchFields(schema), fullText };
  const { segment, files } = indexSegment(records, source, shardName);
  const total = [...files.values()].reduce((sum, content) => sum + Buffer.byteLength(content), 0);
  const packed: Packed = { segment, files: [], bytes: new ArrayBuffer(total) };
  const buffer = Buffer.from(packed.bytes);
  let start = 0;
  for (const [path, content] of files) {
    const size = buffer.write(content, start);
    packed.files.push([path, start, size]);
    start += size;
  }
  return packed;
}
