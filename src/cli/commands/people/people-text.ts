import type { SuggestedName, Suggestion } from "../../../curation/people/link-names.ts";
import { invertedName } from "../../../model/names.ts";
import type { Person } from "../../../model/people.ts";
import { quote } from "../../../model/problem.ts";
import { roleOf } from "../../../model/roles.ts";

const MOST_IDS = 5;

export function describePeople(people: Person[]): string {
  const rows = people.map((person) => {
    const { key, family, given, email = "", orcid, short_id, subscriptions = [] } = person;
    const alerts = subscriptions.map(
      ({ query, every }) => `${every}: ${query ? quote(query) : "all"}`,
    );
    const rest = [orcid, short_id, ...alerts].filter(Boolean).join("  ");
    return [key, roleOf(person), invertedName({ family, given }), email, rest];
  });
  const widths: number[] = [];
  for (const row of rows) {
    for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  }
  const aligned = (row: string[]): string =>
    row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join("  ");
  return rows.map((row) => aligned(row).trimEnd()).join("\n");
}

function describeName({ name, key, records }: SuggestedName): string {
  const ids = records.slice(0, MOST_IDS).join(", ") + (records.length > MOST_IDS ? ", …" : "");
  const where =
    records.length === 0 ? "no records" : `${records.length === 1 ? "record" : "records"} ${ids}`;
  return `"${name}" (${key ? `${key}; ` : ""}${where})`;
}

export function describeSuggestions(suggestions: Suggestion[]): string {
  return suggestions
    .map(({ names, reason }) => `${names.map(describeName).join(" and ")}: ${reason}`)
    .join("\n");
}
