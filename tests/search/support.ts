import fc from "fast-check";
import { searchFields } from "../../src/search/fields.ts";
import { segmentsOf } from "../../src/search/indexer.ts";
import { packSegment } from "../../src/store/indexing/packing.ts";
import { readerOf } from "../../src/store/indexing/reader.ts";
import { heldInMemory } from "../../src/store/indexing/segments.ts";
import { DEFAULT_SCHEMA, liveRecords } from "../support/records.ts";

export const SOURCE = {
  schema: DEFAULT_SCHEMA,
  fields: searchFields(DEFAULT_SCHEMA),
  fullText: () => [],
};

/** `texts` gives records their full text, by id. */
export function indexOf(eprints, segments = segmentsOf(eprints, () => 0), texts = {}) {
  let [all, spans] = [Buffer.alloc(0), new Map()];
  for (const [id, text] of Object.entries<string>(texts)) {
    spans.set(Number(id), [[all.length, all.length + Buffer.byteLength(text)]]);
    all = Buffer.concat([all, Buffer.from(text)]);
  }
  const fullTexts = { bytes: new Uint8Array(all).buffer, spans };
  const packed = segments.map((one) => heldInMemory(packSegment(one, DEFAULT_SCHEMA, fullTexts)));
  return readerOf(DEFAULT_SCHEMA, packed, eprints);
}

export const WORDS =
  "silt rivers river tidal sea level rise peat the of models model mining banks fields".split(" ");
const filler = fc.integer({ min: 0, max: 3000 }).map((number) => `w${number.toString(36)}`);
const prose = (maxLength) =>
  fc
    .array(fc.oneof(fc.constantFrom(...WORDS), filler), { minLength: 1, maxLength, size: "max" })
    .map((words) => words.join(" "));
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 4 });

const record = fc.record({
  title: prose(8),
  abstract: maybe(prose(50)),
  creators: fc.array(
    fc.record({
      family: fc.constantFrom("Banks", "Fields", "Rivers", "Okafor"),
      given: fc.constantFrom("Ana", "Peat"),
    }),
    { maxLength: 3 },
  ),
  type: fc.constantFrom("article", "book", "thesis"),
  date: maybe(fc.constantFrom("1987", "2015-03", "2015-11-30", "2020", "2020-06-01", "2024-02-29")),
  subjects: fc.subarray(["QE", "QA", "GC", "G"]),
  refereed: maybe(fc.boolean()),
  ispublished: maybe(fc.constantFrom("pub", "inpress")),
});

/** Enough records for many shards, with ids far enough apart for several segments. */
export const GENERATED = liveRecords(
  fc.sample(record, 900).map((fields, index) => ({ ...fields, eprintid: 1 + index * 40 })),
);
