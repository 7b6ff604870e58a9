import { mappingAt, setAside, textOf } from "../../formats/eprints/entries.ts";
import { isDeepEqual } from "../../model/equality.ts";
import { parseId, recordFile } from "../../model/ids.ts";
import { isError, type Problem, warning } from "../../model/problem.ts";
import type { Schema } from "../../model/schema.ts";
import { LINKS } from "../../model/threads.ts";
import { linkProblems } from "../../store/checks.ts";
import type { StagedRecords } from "./staged-records.ts";

/**
 * Runs once every record is in. A link that leads nowhere, or round in a circle, waits under
 * `extra`, and is put back by the import that brings the record it names.
 */
export function settleLinks(
  records: StagedRecords,
  schema: Schema,
  changed: Set<number>,
): { problems: Problem[]; setAside: string[] } {
  const names = [...schema.eprint.values()]
    .filter(({ type, fields }) =>
      [type, ...[...(fields?.values() ?? [])].map((part) => part.type)].includes("itemref"),
    )
    .map(({ name }) => name);
  const problems: Problem[] = [];
  const aside: string[] = [];
  for (const stored of records.all(new RegExp(`^ *(?:${names.join("|")}):`, "m"))) {
    if (stored.problems.some(isError)) continue;
    const eprint = structuredClone(stored.eprint);
    for (const link of LINKS) {
      const target = parseId(textOf(eprint.extra?.[link]) ?? "");
      if (!target || !changed.has(target) || eprint[link] !== undefined) continue;
      eprint[link] = target;
      delete mappingAt(eprint, "extra")[link];
    }
    if (!changed.has(eprint.eprintid) && isDeepEqual(eprint, stored.eprint)) continue;
    for (const { field = "", message } of linkProblems(
      eprint,
      schema,
      (id) => records.read(id)?.eprint,
    )) {
      const [name = ""] = field.split(".");
      if (eprint[name] === undefined) continue;
      setAside(eprint, name);
      aside.push(name);
      const hint = "The link is kept under `extra`. Importing a record that it lacks puts it back.";
      problems.push(
        warning("dropped-link", message, hint, { file: recordFile(eprint.eprintid), field }),
      );
    }
    const settled = records.tidy(eprint);
    if (!isDeepEqual(settled, stored.eprint)) records.write(settled, stored);
  }
  return { problems, setAside: aside };
}
