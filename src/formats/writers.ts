import { type Eprint, pick } from "../model/eprint.ts";
import type { LiveEprint } from "../model/public.ts";
import type { Field, Schema } from "../model/schema.ts";
import { recordUrl } from "../model/urls.ts";
import { cslItem } from "./csl/write.ts";
import { csvTable } from "./csv/write.ts";
import type { Work, WritingContext } from "./work.ts";
import { type Attributes, openTag, XML_DECLARATION } from "./xml.ts";

export interface ExportedRecord {
  /** What the site shows of it, or would if it were live. */
  shown: LiveEprint;
  /** Set only if its private fields are asked for. */
  stored?: Eprint;
}

/** Gives a whole file, in pieces. */
export type Writer = (records: ExportedRecord[], context: WritingContext) => Iterable<string>;

function workOf({ shown, stored }: ExportedRecord, { schema, settings }: WritingContext): Work {
  const { eprintid } = shown;
  return {
    eprintid,
    url: recordUrl(settings, eprintid),
    metadata: stored ? pick(stored, schema.metadata) : shown.metadata,
  };
}

export function entries(write: (work: Work, schema: Schema) => string): Writer {
  return function* (records, context) {
    for (const [index, record] of records.entries()) {
      yield (index > 0 ? "\n" : "") + write(workOf(record, context), context.schema);
    }
  };
}

/** One record is a document by itself. More go within `wrapper`. */
export function xml(
  write: (eprint: LiveEprint, context: WritingContext) => string,
  wrapper: string,
  attributes?: Attributes,
): Writer {
  return function* (records, context) {
    yield XML_DECLARATION;
    if (records.length !== 1) yield `${openTag(wrapper, attributes)}\n`;
    for (const { shown } of records) yield `${write(shown, context)}\n`;
    if (records.length !== 1) yield `</${wrapper}>\n`;
  };
}

export function* cslJson(records: ExportedRecord[], context: WritingContext): Iterable<string> {
  yield "[";
  for (const [index, record] of records.entries()) {
    yield `${index > 0 ? "," : ""}\n${JSON.stringify(cslItem(workOf(record, context), context.schema))}`;
  }
  yield "\n]\n";
}

export function csv(records: ExportedRecord[], context: WritingContext): Iterable<string> {
  const { metadata, eprint } = context.schema;
  const isWhole = records.some(({ stored }) => stored);
  const fields = isWhole
    ? [eprint.get("eprint_status") as Field, ...metadata.values()]
    : [...metadata.values()].filter(({ visible, type }) => visible && type !== "email");
  const works = records.map((record) => ({
    ...workOf(record, context),
    metadata: record.stored ?? record.shown.metadata,
  }));
  return csvTable(works, fields);
}
