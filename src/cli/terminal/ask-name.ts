import { type Candidate, nameOf } from "../../model/directory/candidates.ts";
import {
  type Directory,
  identifierPart,
  identifierQuery,
  nameQuery,
} from "../../model/directory/query.ts";
import { isShortId } from "../../model/identifiers.ts";
import { invertedName, type Name, parseName } from "../../model/names.ts";
import { quote } from "../../model/problem.ts";
import { askChoice, askText, showWarning, type TextPrompt } from "./prompts.ts";

export const NAME_HELP = '"Family, Given", {An Organisation}, or an id, ORCID or e-mail.';

function describe(candidate: Candidate): string {
  const { affiliation, short_id, key, orcid, homepage } = candidate;
  const details = [affiliation, short_id ?? key, orcid ?? homepage].filter(Boolean).join(", ");
  return `${invertedName(nameOf(candidate))} (${details})`;
}

function numbered(people: Candidate[]): [string, string][] {
  return people.map((candidate, index) => [String(index), describe(candidate)]);
}

async function byIdentifier(directory: Directory, text: string): Promise<Name | undefined> {
  const query = identifierQuery(text, true);
  const people = query ? await directory(query) : [];
  if (!Array.isArray(people) || people.length === 0) {
    const reason = Array.isArray(people)
      ? `No such record: ${quote(text)} is unknown.`
      : "The look-up gave no answer.";
    showWarning(`${reason} Try again, or type the name.`);
    return undefined;
  }
  const answer = await askChoice(`${quote(text)} belongs to`, [
    ...numbered(people),
    ["none", "Someone else"],
  ]);
  const chosen = people[Number(answer)];
  return chosen && nameOf(chosen);
}

async function byName(directory: Directory, name: Name): Promise<Name> {
  // A lone word may be only the start of a family name.
  const query = nameQuery(name.family ?? "", name.given ?? "", name.given !== undefined);
  const people = query ? await directory(query) : [];
  if (!Array.isArray(people) || people.length === 0) return name;
  // What was typed comes first, so that a hasty Enter never credits a work to a namesake.
  const answer = await askChoice("Is it one of these?", [
    ["typed", `No, keep ${quote(invertedName(name))}`],
    ...numbered(people),
  ]);
  const chosen = people[Number(answer)];
  return chosen ? nameOf(chosen) : name;
}

/** Asks for a name, and offers the known people who match, as the deposit form does. */
export async function askName(
  directory: Directory,
  prompt: TextPrompt,
  current?: Name,
): Promise<Name | undefined> {
  const written = current && (current.name ? `{${current.name}}` : invertedName(current));
  for (;;) {
    const text = await askText({ ...prompt, initialValue: written });
    if (!text) return undefined;
    if (text === written) return current;
    const isIdentifier =
      !text.startsWith("{") && (isShortId(text) || identifierPart(text) !== "id");
    const name = await (isIdentifier
      ? byIdentifier(directory, text)
      : byName(directory, parseName(text)));
    if (name) return name;
  }
}
