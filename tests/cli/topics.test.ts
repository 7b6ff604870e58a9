import { expect, test } from "vitest";
import { loadTopics } from "../../src/cli/topics.ts";
import { runCli } from "../support/command.ts";
import { scratchFolder } from "../support/tools.ts";

const namesIn = (topics) =>
  topics.flatMap(([, specs]) => specs.map(({ usage }) => usage.split(" ")[0]));

test("each command is loaded alone by its own name", async () => {
  const names = namesIn(await loadTopics());
  expect(names).toContain("request-removal");
  for (const name of names) expect(namesIn(await loadTopics(name))).toEqual([name]);
});

test("a folder that is named like a command, or a mistyped command, does not hide the others", async () => {
  const folder = scratchFolder();
  expect((await runCli(folder, ["-C", "show", "log", "--help"])).stdout).toContain("eprints log");
  expect((await runCli(folder, ["--json", "deposti"])).stderr).toContain("Did you mean deposit?");
  expect((await runCli(folder, ["--help", "show"])).stdout).toContain("withdraw");
});
