import { type Problem, quote, refuse, warning } from "../../model/problem.ts";
import type { Schema } from "../../model/schema.ts";
import { plural } from "../../model/text.ts";
import { brokenEntry, type ImportEntry } from "../entry.ts";
import { hasNameSeparator } from "../name-lists.ts";
import { headingTest, targetsOf } from "./columns.ts";
import { readRow } from "./row.ts";
import { type Row, readTable } from "./table.ts";

/** A row of totals, a rule or a row of units, which would otherwise be published as a work. */
function isDecoration({ cells }: Row): boolean {
  const [first = "", ...others] = cells.filter(Boolean);
  const isTotal = /^(?:grand |sub)?(?:totals?|sum|count)\b[\s\d:,.]*$/i.test(first);
  if (isTotal) return others.every((cell) => !/\p{L}/u.test(cell));
  return [first, ...others].every((cell) => /^(?:[^\p{L}\p{N}]+|[([].{0,12}[)\]])$/u.test(cell));
}

/** A table with a work in each row. `map` gives the field of each column that the user has named. */
export function readCsv(
  text: string,
  schema: Schema,
  map: Map<string, string> = new Map(),
): { entries: ImportEntry[]; problems: Problem[] } {
  const { header, rows, above } = readTable(text, headingTest(schema, map));
  const targets = targetsOf(header, schema, map);
  if (!targets.includes("title")) {
    refuse(
      "wrong-format",
      header.length < 2
        ? "The format of this file is not recognised."
        : `This table has no column of titles, but has ${quote(header.join(", "))}.`,
      'If it is a table of works, name its columns: --map "Column=title". `eprints import --help` lists the other formats.',
    );
  }
  const columns = header.map((heading, index) => ({
    heading: heading || `column ${index + 1}`,
    target: targets[index],
    commasInvert:
      schema.metadata.get(targets[index] ?? "")?.type === "name" &&
      rows.some(
        ({ cells }) =>
          hasNameSeparator(cells[index] ?? "") || /^\S+, [^,]+$/.test(cells[index] ?? ""),
      ),
  }));
  const titleAt = targets.indexOf("title");
  // A title above the header goes without saying, but a full row there may be a work.
  const problems = [
    ...above.filter(({ cells }) => cells.filter(Boolean).length > 2),
    ...rows.filter(isDecoration),
  ].map(({ line }) =>
    warning("not-a-work", "This row does not seem to be a work, and was left out.", undefined, {
      line,
    }),
  );
  const entries = rows
    .filter((row) => !isDecoration(row))
    .map((row) => {
      // Lenient quoting leaves the opening quote in a cell that ran on into the next rows.
      if (
        row.cells.some(
          (cell, index) =>
            /^"[^"]*\n/.test(cell) && (index === titleAt || /\n.*[,;\t]"[^"]*$/.test(cell)),
        )
      ) {
        return brokenEntry(
          row.line,
          "A quote in this row is never closed, and takes in the rows below.",
          "Close it, and import the file again.",
        );
      }
      if (row.cells.length > header.length) {
        const message = `This row has ${row.cells.length} cells, and the header has ${header.length}.`;
        return brokenEntry(
          row.line,
          message,
          "Put quotes around any cell that holds the separator.",
        );
      }
      return readRow(row, columns, schema);
    });
  const unread = columns.filter(
    ({ target }, index) => !target && rows.some(({ cells }) => cells[index]),
  );
  const listed = unread
    .slice(0, 8)
    .map(({ heading }) => quote(heading))
    .join(", ");
  const message = `No field was found for ${plural(unread.length, "column")}: ${listed}${unread.length > 8 ? ", …" : "."}`;
  const hint = 'Their cells are kept under extra. To give one a field: --map "Column=field"';
  if (unread.length > 0) problems.push(warning("unused-column", message, hint));
  return { entries, problems };
}
