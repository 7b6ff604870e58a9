import { dateInWords, yearOf } from "../model/dates.ts";
import { authorsOf } from "../model/eprint.ts";
import { codeOf } from "../model/ids.ts";
import { type Schema, typeNamed, typeNameIn } from "../model/schema.ts";
import type { ImportEntry } from "./entry.ts";
import { genreOf } from "./genre.ts";
import { readTagged, Tagged } from "./ris/read.ts";
import { taggedLines, taggedName, WHOLE_WORKS } from "./ris/write.ts";
import type { Work } from "./work.ts";

/** EndNote's reference types by their RIS codes, which schema/types.yaml gives. */
const TYPES = new Map(
  Object.entries({
    JOUR: "Journal Article",
    EJOUR: "Electronic Article",
    MGZN: "Magazine Article",
    NEWS: "Newspaper Article",
    CHAP: "Book Section",
    RPRT: "Report",
    CPAPER: "Conference Paper",
    CONF: "Conference Proceedings",
    BOOK: "Book",
    EDBOOK: "Edited Book",
    THES: "Thesis",
    PAT: "Patent",
    ART: "Artwork",
    MUSIC: "Music",
    FIGURE: "Figure",
    VIDEO: "Film or Broadcast",
    DATA: "Dataset",
    GEN: "Generic",
  }),
);

/** The RIS tag that means the same as each of EndNote's. */
const TAGS = new Map(
  Object.entries({
    A: "AU",
    E: "A2",
    T: "TI",
    J: "JF",
    B: "T2",
    S: "T3",
    D: "PY",
    8: "DA",
    7: "ET",
    V: "VL",
    N: "IS",
    P: "SP",
    9: "M3",
    I: "PB",
    C: "CY",
    "@": "SN",
    R: "DO",
    U: "UR",
    G: "LA",
    K: "KW",
    Z: "N1",
    X: "AB",
    F: "ID",
    ">": "L1",
  }),
);

/** One record in EndNote's tagged format, as in an .enw file. */
export function endnoteEntry({ eprintid, url, metadata }: Work, schema: Schema): string {
  const { type = "", date, publisher, institution } = metadata;
  const name = TYPES.get(typeNameIn(schema, "ris", type) ?? "");
  const tags: [string, string | string[] | undefined][] = [
    ["0", name ?? "Generic"],
    ["A", authorsOf(metadata).map(taggedName)],
    ["E", metadata.editors?.map(taggedName)],
    ["T", metadata.title],
    ["J", metadata.publication],
    ["B", metadata.book_title ?? metadata.event_title],
    ["S", metadata.series],
    ["D", yearOf(date)],
    ["8", date && date.length > 4 ? dateInWords(date) : undefined],
    ["7", metadata.edition],
    ["V", metadata.volume],
    ["N", metadata.number],
    [
      "P",
      metadata.pagerange ?? (WHOLE_WORKS.includes(type) ? metadata.pages?.toString() : undefined),
    ],
    ["9", genreOf(metadata, schema, name ? "ris" : "endnote")],
    ["I", type === "thesis" ? (institution ?? publisher) : (publisher ?? institution)],
    ["C", metadata.place_of_pub ?? metadata.event_location],
    ["@", [metadata.isbn ?? "", metadata.issn ?? ""]],
    ["R", metadata.doi],
    ["U", url],
    ["G", metadata.language],
    ["K", metadata.keywords],
    ["Z", metadata.note],
    ["X", metadata.abstract],
    ["F", codeOf(eprintid)],
  ];
  // A blank line would end the record.
  return taggedLines(
    Object.fromEntries(tags.map(([tag, value]) => [`%${tag} `, value])),
    (tag) => tag,
  ).replace(/^ +\n/gm, "");
}

export function readEndnote(text: string, schema: Schema): ImportEntry[] {
  const records: Tagged[] = [];
  for (const [index, line] of text.split(/\r\n|[\r\n]/).entries()) {
    const [, tag, value = ""] = /^%(\S)(?: (.*))?$/s.exec(line) ?? [];
    if (tag === "0") {
      const code = [...TYPES].find(([, name]) => name === value.trim())?.[0];
      records.push(new Tagged(index + 1));
      records.at(-1)?.add("TY", code && typeNamed(schema, "ris", code) ? code : value);
    } else if (tag) records.at(-1)?.add(TAGS.get(tag) ?? `%${tag}`, value);
    else records.at(-1)?.continueWith(line);
  }
  return records.map((record) => readTagged(record, schema));
}
