import { chmodSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { recordFile } from "../../src/model/ids.ts";
import { TestArchive } from "../support/archive.ts";
import { runCli } from "../support/command.ts";
import { scratchFile, scratchFolder } from "../support/tools.ts";

let archive: TestArchive;
beforeAll(async () => {
  archive = await TestArchive.create();
  archive.writeRecord(2, { succeeds: 1 });
  archive.writeRecord(1, {});
  archive.commitAll();
  await archive.json("attach", "1", scratchFile("paper.txt", "Text"));
  await archive.json("build");
});

test.each([
  [
    ["deposit", "--title", "T", "--date", "Spring 2019"],
    'date: "Spring 2019" is not a date.\n  Write 2019, 2019-04 or 2019-04-21.',
  ],
  [["deposit", "--title", "T", "--subject", "Geolgy"], 'Did you mean "QE" (Geology)?'],
  [["deposit", "--title", "T", "--set", "abstrct=x"], 'Did you mean "abstract"?'],
  [["deposit", "--title", "T", "--commentary", "9"], "There is no record 9."],
  [["deposit", "nowhere.pdf", "--title", "T"], "nowhere.pdf: There is no such file."],
  [["deposit"], "Title is required."],
  [["deposit", "--title", "T", "--from", scratchFile("empty.bib", "")], "This file is empty."],
  [["edit", "1", "--set", "succeeds=2"], "in a circle: 1 → 2 → 1"],
  [["edit", "1", "--set", "eprint_status=deletion"], "eprints withdraw"],
  [["version", "9"], "There is no record 9."],
  [["detach", "1", "4"], "It has 0 (paper.txt)."],
  [["restore", "1"], "is not withdrawn"],
  [["init"], "already an archive"],
  [["build", "--out", "schema"], "cannot be built into the archive's own files"],
])("eprints %j is refused", async (args, message) => {
  expect(await archive.refusal(...args)).toContain(message);
});

test.each([
  [["deposit", "--title", "--dry-run"]],
  [["withdraw", "1"]],
  [["show", "1", "--now", "soon"]],
  [["depost"]],
])("eprints %j is wrong usage, and still gives JSON", async (args) => {
  const { status, stdout } = await archive.run("--json", ...args);
  expect(status).toBe(2);
  expect(JSON.parse(stdout).problems).toHaveLength(1);
});

test.each(["check", "build"])(
  "%s lists every problem at once, and the last good site stays",
  async (command) => {
    const broken = archive.copy();
    const start = "eprint_status: archive\ndatestamp: 2026-01-01\ntype: article\n";
    broken.write(recordFile(3), `${start}title: Peat: a history\n`);
    broken.write(
      recordFile(4),
      `${start}title: Issue #5 here\ndate: 2023-02-29\ntitel: x\nsubjects:\n  - QE\n  - ZZ\ncommentary: 99\n`,
    );
    broken.write("templates/pages/news.md", "---js\n{ title: process.exit(7) }\n---\n");
    broken.write("templates/record.njk", "fine\n{% if %}");
    rmSync(broken.path("documents"), { recursive: true });
    const messages = await broken.refusal(command);
    for (const expected of [
      /01\/eprint.yaml:\d+: documents.files: .*paper.txt.*missing/,
      /03\/eprint.yaml:4: .*\n.*quotes: title: "Peat: a history"/,
      /04\/eprint.yaml:4: warning: YAML reads "#5 here" as a comment/,
      /04\/eprint.yaml:5: date: "2023-02-29" is not a date/,
      /04\/eprint.yaml:6: titel: .*\n {2}Did you mean "title"/,
      /04\/eprint.yaml:9: subjects: "ZZ"/,
      /04\/eprint.yaml:10: commentary: There is no record 99/,
      /templates\/pages\/news.md:1: Front matter must be YAML/,
      /templates\/record.njk:2: /,
    ]) {
      expect(messages).toMatch(expected);
    }
  },
);

test("a template that fails half-way through a build leaves the site as it was", async () => {
  const broken = archive.copy();
  broken.writeRecord(3, {});
  broken.write("templates/page.njk", "{{ title | nosuchfilter }}");
  expect(await broken.refusal("build")).toMatch(/templates\/page.njk.*nosuchfilter/);
});

test("a folder that is no archive, and one that build did not make, are left alone", async () => {
  expect(await runCli(scratchFolder(), ["build"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("eprints init"),
  });
  const out = join(scratchFile("thesis.doc", "Precious"), "..");
  expect(await archive.refusal("build", "--out", out)).toContain("did not make");
  expect(Object.keys(new TestArchive(out).checksums("."))).toEqual(["thesis.doc"]);
});

test("init and the first deposit work where git has no identity", async () => {
  const fresh = new TestArchive(scratchFolder());
  const env = { GIT_CONFIG_GLOBAL: scratchFile("gitconfig", "[user]\nuseConfigOnly = true\n") };
  expect((await runCli(fresh.root, ["init"], { env })).status).toBe(0);
  expect(await runCli(fresh.root, ["deposit", "--title", "T"], { env })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("git config --global user.email"),
  });
  expect(fresh.git("log", "--format=%an")).toBe("Research archive\nResearch archive");
});

test("a hook that refuses in silence undoes the change", async () => {
  const hooked = archive.copy();
  chmodSync(hooked.write(".git/hooks/pre-commit", "#!/bin/sh\nexit 1\n"), 0o755);
  expect(await hooked.refusal("deposit", scratchFile("b.txt", "b"), "--title", "T")).toContain(
    "hook",
  );
  expect(await hooked.refusal("detach", "1", "0")).toContain("hook");
  expect(hooked.has("records/00/00/00/03")).toBe(false);
});

test("uncommitted work is never swept into a commit", async () => {
  const busy = archive.copy();
  busy.append("README.md", "Staged\n");
  busy.git("add", "README.md");
  busy.append(recordFile(2), "note: Unstaged\n");
  busy.write("notes.txt", "Untracked");
  const status = busy.git("status", "--porcelain");
  await busy.json("deposit", "--title", "T [skip ci]");
  expect(busy.git("show", "--name-only", "--format=%s")).toBe(
    `Deposit ep00000003: T (skip ci)\n\n${recordFile(3)}`,
  );
  expect(busy.git("status", "--porcelain")).toBe(status);
  expect(await busy.refusal("withdraw", "2", "--reason", "R")).toContain(
    `${recordFile(2)}: This file has changes that are not committed`,
  );
});
