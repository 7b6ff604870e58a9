import { existsSync } from "node:fs";
import { join } from "node:path";
import { formatRanges, parseRanges } from "../model/id-ranges.ts";
import { PEOPLE_FOLDER } from "../model/people.ts";
import { refuse } from "../model/problem.ts";
import type { Round } from "../model/subscriptions.ts";
import { readTextFile } from "../system/text-files.ts";

export const ROUNDS_FILE = `${PEOPLE_FOLDER}/alerted.txt`;

const HEADING =
  "# Kept by `eprints alerts`: each round's number, and the records that it first found live.\n";

export function loadRounds(root: string): Round[] {
  const path = join(root, ROUNDS_FILE);
  const lines = existsSync(path) ? readTextFile(path, ROUNDS_FILE).text.split(/\r\n?|\n/) : [];
  return lines.flatMap((text, index) => {
    if (/^\s*(?:#|$)/.test(text)) return [];
    const [, number, list] = /^(\d+):(.*)$/.exec(text) ?? [];
    const ids = number ? parseRanges(list) : undefined;
    if (ids) return { number: Number(number), ids };
    const hint = "Restore the file from git. After a merge conflict, keep the lines of both sides.";
    return refuse("bad-round", "This line is not a round, such as `7: 41-43 45`.", hint, {
      file: ROUNDS_FILE,
      line: index + 1,
    });
  });
}

export function roundsText(rounds: Round[]): string {
  return (
    HEADING +
    rounds.map(({ number, ids }) => `${number}: ${formatRanges([], ids) ?? ""}\n`).join("")
  );
}
