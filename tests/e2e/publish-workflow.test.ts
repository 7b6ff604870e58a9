import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseYaml } from "../../src/system/yaml/data.ts";
import { TestArchive } from "../support/archive.ts";
import { runCli } from "../support/command.ts";
import { scratchFile, scratchFolder } from "../support/tools.ts";

test("what the publish workflow caches spares a fresh clone all work, and holds no closed file", async () => {
  const archive = await TestArchive.create();
  const { identity } = await archive.json("keygen");
  await archive.json("deposit", scratchFile("open.txt", "quillwort"), "--title", "Open");
  const closed = scratchFile("closed.txt", "bladderwort");
  await archive.json("attach", "1", closed, "--embargo", "2090-01-01");
  const { steps } = parseYaml(archive.read(".github/workflows/publish.yml")).data.jobs.publish;
  const cache = steps.findIndex(({ uses }) => uses?.startsWith("actions/cache@"));
  expect(steps[cache + 1].run).toBe("eprints build");

  const freshClone = () => {
    const clone = new TestArchive(scratchFolder());
    archive.git("clone", "-q", ".", clone.root);
    return clone;
  };
  const build = async ({ root }: TestArchive) => {
    const env = { EPRINTS_AGE_IDENTITY: identity };
    return JSON.parse((await runCli(root, ["build", "--json"], { env })).stdout);
  };
  const [first, second] = [freshClone(), freshClone()];
  const { written } = await build(first);
  const saved = join(scratchFolder(), "cache.tar");
  const paths = steps[cache].with.path.trim().split("\n");
  execFileSync("tar", ["-cf", saved, ...paths], { cwd: first.root });
  execFileSync("tar", ["-xf", saved], { cwd: second.root });
  expect(await build(second)).toMatchObject({ made: 0, written: 0, unchanged: written });

  for (const folder of paths) {
    const files = Object.keys(first.checksums(folder));
    const text = files.map((file) => first.read(join(folder, file))).join("");
    expect([text.includes("quillwort"), text.includes("bladderwort")]).toEqual([true, false]);
  }
});
