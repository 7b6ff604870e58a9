import { rmSync, writeFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { annotation } from "../../src/cli/commands/archive/annotations.ts";
import { checkSince } from "../../src/curation/check-since.ts";
import { recordFile } from "../../src/model/ids.ts";
import type { Problem } from "../../src/model/problem.ts";
import { opened } from "../mail/support.ts";
import { TestArchive } from "../support/archive.ts";
import { runCli } from "../support/command.ts";

const LIVE = {};
const DRAFT = { eprint_status: "buffer", datestamp: undefined };
const SILT = { ...DRAFT, title: "Silt in rivers", creators: ["Okafor, N."] };
const PEAT = { ...DRAFT, title: "Peat" };
const GONE = null;

/** One record's life: at first, when the branch left main, later on main, and on the branch. */
type Life = Partial<Record<"first" | "fork" | "main" | "branch", object | null>>;

const CASES: [string, Life, string?][] = [
  ["a changed datestamp", { fork: LIVE, branch: { datestamp: "2020-01-01" } }, "been changed"],
  ["a removed datestamp", { fork: LIVE, branch: DRAFT }, "been removed"],
  ["a datestamp spelt otherwise", { fork: LIVE, branch: { datestamp: "2026-01-02 01:00+01:00" } }],
  ["no change", { fork: LIVE }],
  ["no record where main has a new one", { main: LIVE }],
  ["a new record", { branch: LIVE }],
  ["a new title", { fork: SILT, branch: { ...SILT, title: "Mud" } }],
  ["a withdrawal", { fork: LIVE, branch: { eprint_status: "deletion" } }],
  ["an edit of a draft that main has accepted", { fork: DRAFT, main: LIVE, branch: PEAT }],
  ["a deleted draft", { fork: DRAFT, branch: GONE }],
  ["a deleted draft brought back", { first: DRAFT, fork: GONE, branch: DRAFT }],
  ["a deleted live record", { fork: LIVE, branch: GONE }, "was live, and has been deleted"],
  ["a deleted tombstone", { fork: { eprint_status: "deletion" }, branch: GONE }, "was live"],
  ["a deleted draft that main has accepted", { fork: DRAFT, main: LIVE, branch: GONE }, "was live"],
  ["a live record made a draft", { fork: { datestamp: undefined }, branch: DRAFT }, "no tombstone"],
  ["the id of a deleted record", { first: DRAFT, fork: GONE, branch: PEAT }, "is reused"],
  ["an id that main has since taken", { main: LIVE, branch: PEAT }, "is reused"],
  [
    "another's work in its place",
    { fork: SILT, branch: { ...PEAT, creators: ["Ruiz"] } },
    "is reused",
  ],
  [
    "a later deposit in its place",
    { fork: SILT, branch: { ...PEAT, lastmod: "2026-02-01" } },
    "is reused",
  ],
];

let archive: TestArchive;
let uncommitted: Problem[];
let committed: Problem[];

function reach(stage: keyof Life) {
  CASES.forEach(([, life], index) => {
    const fields = life[stage];
    if (fields) archive.writeRecord(index + 1, fields);
    else if (fields === GONE) rmSync(archive.path(recordFile(index + 1)));
  });
}

beforeAll(async () => {
  archive = await TestArchive.create();
  for (const stage of ["first", "fork", "main"] as const) {
    reach(stage);
    archive.commitAll();
  }
  archive.git("checkout", "-qb", "work", "main~");
  reach("branch");
  uncommitted = (await checkSince(await opened(archive), "main")).problems;
  archive.commitAll();
  committed = (await checkSince(await opened(archive), "main")).problems;
});

test.each(CASES.map(([name, , fault], index) => [name, index + 1, fault] as const))(
  "a branch with %s",
  (_, id, fault) => {
    for (const problems of [uncommitted, committed]) {
      const messages = problems
        .filter(({ file }) => file === recordFile(id))
        .map(({ message }) => message);
      expect(messages).toEqual(fault ? [expect.stringContaining(fault)] : []);
    }
  },
);

test("on GitHub, faults are annotations, with warnings only for the branch's own records", async () => {
  const env = { GITHUB_ACTIONS: "true" };
  const { status, stdout, stderr } = await runCli(
    archive.root,
    ["check", "--since", "main", "--discovery"],
    { env },
  );
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^::error file=records\/00\/00\/00\/01\/eprint.yaml,line=4,title=datestamp::The datestamp was .*%0A/,
  );
  expect(stdout).toContain(`::warning file=${recordFile(6)}`);
  expect(stdout).not.toContain(recordFile(4));
  expect(stderr).toContain("Google Scholar");
  expect(annotation({ severity: "error", file: "a,b:c", message: "5%\n::stop" }, "sub/")).toBe(
    "::error file=sub/a%2Cb%3Ac::5%25%0A::stop",
  );
});

test.each(["nowhere", "--output=x"])("the ref %j is refused", async (ref) => {
  await expect(checkSince(await opened(archive), ref)).rejects.toThrow("git does not know");
});

test("a record that was saved as UTF-16 is known to have been live", async () => {
  const own = await TestArchive.create();
  own.writeRecord(1, LIVE);
  const file = recordFile(1);
  writeFileSync(own.path(file), `\uFEFF${own.read(file)}`, "utf16le");
  own.commitAll();
  rmSync(own.path(file));
  expect((await checkSince(await opened(own), "HEAD")).problems).toMatchObject([
    { message: "Record 1 was live, and has been deleted." },
  ]);
});
