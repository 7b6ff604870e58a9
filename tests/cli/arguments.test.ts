import { basename, dirname } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { TestArchive } from "../support/archive.ts";
import { runCli } from "../support/command.ts";

let archive: TestArchive;
beforeAll(async () => {
  archive = await TestArchive.create();
  archive.writeRecord(1, { volume: "12" });
  archive.write("records/people/ana.yaml", "family: Ruiz\n");
  archive.commitAll();
});

// An empty argument is what a script passes when one of its variables is unset.
test.each([
  [["version", "", "--title", "Silt"], 1, '"" is not a record id'],
  [["attach", "1", ""], 1, "There is no such file"],
  [["deposit", "", "--title", "Silt"], 1, "There is no such file"],
  [["export", "--format", "csv", "--all", "--out", ""], 2, "--out needs the name"],
  [["edit", "1", "--unset", ""], 2, "--unset takes a field's name"],
  [["edit", "1", "--unset", "volume=12"], 2, 'not "volume=12"'],
  [["people", "edit", "ana", "--unset", "given=Ana"], 2, 'not "given=Ana"'],
])("%j is refused, and changes nothing", async (args, status, message) => {
  const before = archive.state();
  const result = await runCli(dirname(archive.root), ["-C", basename(archive.root), ...args]);
  expect(result).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(archive.state()).toBe(before);
});
