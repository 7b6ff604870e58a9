import { createContext, runInContext } from "node:vm";
import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { readTable } from "../src/formats/csv/table.ts";
import { readRis } from "../src/formats/ris/read.ts";
import { dateReadings, parseDate, parseTime } from "../src/model/dates.ts";
import { diskName, fileNameFault, safeFileName } from "../src/model/file-names.ts";
import { MAX_ID, parseId } from "../src/model/ids.ts";
import { displayName, invertedName, nameWithInitials, parseName } from "../src/model/names.ts";
import { Refusal } from "../src/model/problem.ts";
import { loadSchema } from "../src/store/archive.ts";
import { queryProblems } from "../src/store/indexing/searching.ts";
import { FULL } from "./support/soundness.ts";
import { PROJECT } from "./support/tools.ts";

const RUNS = Number(process.env.TEST_FUZZ_RUNS ?? (FULL ? 20_000 : 150));
/** Far beyond any honest run. It is there because a test's own timeout cannot stop a busy loop. */
const HANG_MS = 20_000;
vi.setConfig({ testTimeout: 120_000 + RUNS * 20 });
const { schema } = loadSchema(PROJECT);

const ODD = [
  "",
  " ",
  "\t",
  "\n",
  "\r\n",
  "\0",
  "\uFEFF",
  "\uD800",
  "\u0301",
  "İ",
  "林",
  "😀",
  "__proto__",
  "constructor",
];

/** Text made of a language's own pieces and of noise, some of it repeated thousands of times. */
function textOf(pieces: string) {
  const piece = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...pieces.split("|")) },
    { weight: 2, arbitrary: fc.constantFrom(...ODD) },
    { weight: 1, arbitrary: fc.string({ unit: "binary", maxLength: 4 }) },
  );
  const joined = (maxLength) =>
    fc.array(piece, { maxLength, size: "max" }).map((parts) => parts.join(""));
  const long = fc
    .tuple(joined(3), joined(3), joined(3))
    .map(([start, middle, end]) => start + middle.repeat(2000) + end);
  return fc.oneof(
    { weight: 10, arbitrary: joined(6) },
    { weight: 10, arbitrary: joined(40) },
    { weight: 1, arbitrary: long },
  );
}

function fuzz(pieces: string, check: (text: string) => void) {
  const context = createContext({ check });
  const guarded = (text) =>
    runInContext("check(text)", Object.assign(context, { text }), { timeout: HANG_MS });
  fc.assert(
    fc.property(textOf(pieces), (text) => void guarded(text)),
    { numRuns: RUNS, endOnFailure: true },
  );
}

/** What a reader gives, or nothing if it refuses in the proper way. */
function unlessRefused<T>(read: () => T) {
  try {
    return read();
  } catch (cause) {
    if (cause instanceof Refusal) return undefined;
    throw cause;
  }
}

it("reads any query", () => {
  fuzz(
    '(|)|"|“|-|*|:|..|OR |AND |NOT |title:|year:|author:|type:|subjects:|sort:|title,abstract:|2020|silt|ep42|10.1234/x|%2F|%|C++|^|~| ',
    (text) => {
      expect(queryProblems(text, schema).every(({ message }) => message !== "")).toBe(true);
    },
  );
});

it("reads any text as a real date or as none", () => {
  fuzz(
    "2020|1987|0000|99999|02|13|29|31|1st|-|/|.|,| |Feb|October|Spring|T|10:00|:60|Z|+01:00|+99:99",
    (text) => {
      for (const date of [...dateReadings(text), parseDate(text, "dmy") ?? "2020"]) {
        expect(date).toMatch(/^\d{4}(?:-\d\d){0,2}$/);
        expect(new Date(date).toISOString().startsWith(date)).toBe(true);
      }
      const time = parseTime(text);
      if (time) expect(new Date(time).toISOString().replace(".000", "")).toBe(time);
    },
  );
});

it("reads any name, and can write it again", () => {
  fuzz("Okafor|Ngozi|N.|van |der |Jr.|III|Dr |,|, |;|{|}|-|'|.| |<a@b.org>|(|)|小雨", (text) => {
    const name = parseName(text);
    for (const write of [displayName, invertedName, nameWithInitials]) {
      expect(write(name)).not.toMatch(/undefined|\[object/);
    }
  });
});

it("reads any text as RIS or refuses it", () => {
  const tags = ["AU", "TI", "PY", "DA", "SP", "EP", "KW", "UR", "DO", "SN", "ER", "TY"].map(
    (tag) => `\n${tag}  - `,
  );
  fuzz(
    `${tags.join("|")}|JOUR|BOOK|2020/02/30/|Okafor, N.|10.1234/x|https://|;|,|-|/|<i>|&amp;|&#x110000;`,
    (text) => {
      for (const file of [text, `TY  - JOUR\n${text}\nER  - \n`]) {
        const entries = unlessRefused(() => readRis(file, schema)) ?? [];
        expect(entries.every(({ values }) => typeof values === "object")).toBe(true);
      }
    },
  );
});

it("reads any text as a table or refuses it", () => {
  fuzz('title|Okafor|,|;|"|""|\n|\r|sep=;|#', (text) => {
    const rows = unlessRefused(() => readTable(text))?.rows ?? [];
    expect(rows.every(({ line }) => line >= 1)).toBe(true);
  });
});

it("reads any text as an id in range or as none", () => {
  fuzz(
    "ep|EP|0|42|99999999|1e3|-|.|/|https://|example.org|/papers/|id/eprint/|%|[|:|?|#",
    (text) => {
      const id = parseId(text, "https://example.org/papers/") ?? 1;
      expect(Number.isInteger(id) && id >= 1 && id <= MAX_ID).toBe(true);
    },
  );
});

it("makes any file name one that stays in its folder and that Windows can check out", () => {
  fuzz(
    ".|..|/|\\|.git|.GIT|git~1|.gitattributes|.gitmodules|\u200C|con|NUL|com1|.txt|:|::$DATA|*|?|<|%| |a",
    (text) => {
      const name = safeFileName(text);
      expect(fileNameFault(name)).toBeUndefined();
      expect(diskName(name).length).toBeLessThanOrEqual(800);
      for (const part of diskName(name).split("/")) {
        expect(Buffer.byteLength(part)).toBeLessThanOrEqual(200);
        expect(part).not.toMatch(
          /[<>:"|?*\\\p{Cc}]|[. ]$|^$|^(?:con|nul|com1) *(?:\.|$)|^\.git$/iu,
        );
      }
    },
  );
});
