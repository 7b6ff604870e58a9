import type { Eprint } from "../model/eprint.ts";
import { recordFile } from "../model/ids.ts";
import type { Outline } from "../model/outline.ts";
import type { Person } from "../model/people.ts";
import { error, type Problem, warning } from "../model/problem.ts";
import { asList, type Fields, isValues, type Schema, type Values } from "../model/schema.ts";
import { compareText } from "../model/text.ts";
import { cycleProblems } from "../model/threads.ts";
import { recommendations } from "../model/validate.ts";
import { joinPath } from "../model/values.ts";
import { locate } from "../system/yaml/source.ts";
import type { Archive } from "./archive.ts";
import type { LoadedRecords } from "./cache/records.ts";
import { loadRecords } from "./cache/records.ts";
import { documentProblems } from "./documents/stored-files.ts";
import { loadPeople } from "./people.ts";
import { readRecord } from "./record-file.ts";

function* references(fields: Fields, values: Values, path = ""): Iterable<[string, number]> {
  for (const name in values) {
    const field = fields.get(name);
    if (field?.type !== "itemref" && field?.type !== "compound") continue;
    for (const [index, item] of asList(values[name]).entries()) {
      const at = field.multiple ? joinPath(joinPath(path, name), index) : joinPath(path, name);
      if (typeof item === "number") yield [at, item];
      else if (field.fields && isValues(item)) yield* references(field.fields, item, at);
    }
  }
}

/** Links to records that do not exist, and links that go round in a circle. */
export function linkProblems(
  eprint: Outline,
  schema: Schema,
  find: (id: number) => Outline | undefined,
): Problem[] {
  const findOrSelf = (id: number): Outline | undefined =>
    id === eprint.eprintid ? eprint : find(id);
  const missing = [...references(schema.eprint, eprint)]
    .filter(([, id]) => !findOrSelf(id))
    .map(([field, id]) =>
      error(
        "no-such-record",
        `There is no record ${id}.`,
        "Give the id of a record in this archive.",
        { field },
      ),
    );
  return [...missing, ...cycleProblems(eprint, findOrSelf)];
}

function stampProblems({ eprint_status, datestamp }: Outline): Problem[] {
  if (eprint_status !== "archive" || datestamp) return [];
  const message = "A live record needs the time it went live, or it will leave no tombstone.";
  return [
    warning("no-datestamp", message, "Add a line such as `datestamp: 2026-03-04T10:00:00Z`.", {
      field: "datestamp",
    }),
  ];
}

export interface CheckedArchive<Stored = Eprint> {
  records: Map<number, Stored>;
  people: Person[];
  problems: Problem[];
}

/** Reads every record and person, and finds all that would stop a build. Outlines will do. */
export function checkArchive<Stored extends Outline = Eprint>(
  archive: Archive,
  { records, problems } = loadRecords(archive) as LoadedRecords<Outline> as LoadedRecords<Stored>,
): CheckedArchive<Stored> {
  const { people, problems: ofPeople } = loadPeople(archive);
  const plainFolders = new Set<string>();
  for (const [id, eprint] of records) {
    const found = [
      ...linkProblems(eprint, archive.schema, (other) => records.get(other)),
      ...documentProblems(archive.root, eprint, plainFolders),
      ...stampProblems(eprint),
    ];
    if (found.length === 0) continue;
    problems.push(...locate(found, recordFile(id), readRecord(archive, id).source.text));
  }
  problems.sort((a, b) => compareText(a.file ?? "", b.file ?? "") || (a.line ?? 0) - (b.line ?? 0));
  return { records, people, problems: [...archive.problems, ...problems, ...ofPeople] };
}

/** What would make the live and submitted records better, though they are valid without it. */
export function adviceFor(records: Map<number, Eprint>, schema: Schema): Problem[] {
  return [...records.values()]
    .filter(({ eprint_status }) => eprint_status === "archive" || eprint_status === "buffer")
    .flatMap((eprint) =>
      recommendations(eprint, schema).map((one) => ({ ...one, file: recordFile(eprint.eprintid) })),
    );
}
