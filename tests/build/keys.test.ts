import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { build } from "../../dist/build/build.js";
import { defineOutput, defineSection } from "../../dist/build/render/outputs.js";
import { loadArchive } from "../../dist/store/archive.js";
import { keep } from "../../dist/store/cache/memo.js";
import { keyOf } from "../../src/store/cache/keys.ts";
import { TestArchive } from "../support/archive.ts";
import { PROJECT, scratchFolder, writeAt } from "../support/tools.ts";

const note = defineOutput("note", (_, { works, last }) => `${works} works; ${last.metadata.title}`);
const notes = defineSection("notes", (_, facts) => [note("1/author.txt", facts)]);

test("an output that shows a far-off record follows it, and is otherwise left alone", async () => {
  const archive = await TestArchive.create();
  const moreSections = ({ authors, byId }) => {
    const { eprintids } = authors.all[0];
    return [notes(0, { works: eprintids.length, last: byId.get(eprintids.at(-1)) })];
  };
  const afterWriting = async (id: number, fields: object) => {
    archive.writeRecord(id, fields);
    await build(await loadArchive(archive.root), { moreSections });
    return archive.read("site/1/author.txt");
  };
  const creators = ["Ruiz, Ana"];
  expect(await afterWriting(1, { creators })).toBe("1 works; Record 1");
  expect(await afterWriting(5000, { creators })).toBe("2 works; Record 5000");
  expect(await afterWriting(5000, { creators, title: "Silt" })).toBe("2 works; Silt");
  expect(await afterWriting(9000, {})).toBe("2 works; Silt");
});

test("a key tells apart data that only looks alike, and refuses what is not data", () => {
  const alike = [
    1,
    "1",
    [1],
    ["1"],
    [[1]],
    { 0: 1 },
    ["a,b"],
    ["a", "b"],
    [],
    {},
    "",
    null,
    [undefined],
    { a: { b: 1 } },
    { a: {}, b: 1 },
  ];
  expect(new Set(alike.map(keyOf)).size).toBe(alike.length);
  for (const hidden of [new Map([[1, 2]]), new Set([1]), () => 1, new Date()])
    expect(() => keyOf({ hidden })).toThrow(/is not data/);
});

test("an output cannot be defined twice, as it would be to close over a fact", () => {
  expect(() => defineOutput("note", () => "")).toThrow(/defined twice/);
});

test("the linter keeps outputs from the Site, planners from defining them, and layers in order", () => {
  const folder = scratchFolder();
  cpSync(join(PROJECT, "biome.json"), join(folder, "biome.json"));
  const files = {
    "src/build/render/stale.ts":
      'import type { Site } from "../plan/site.ts";\nexport type A = Site;',
    "src/build/plan/closure.ts":
      'import { defineOutput } from "../render/outputs.ts";\ndefineOutput();',
    "src/store/upward.ts": 'import { edit } from "../curation/records/edit.ts";\nedit();',
    "src/build/plan/sound.ts": 'import { page } from "../render/outputs.ts";\npage();',
  };
  for (const [path, text] of Object.entries(files)) writeAt(join(folder, path), text);
  const biome = join(PROJECT, "node_modules/@biomejs/biome/bin/biome");
  const options = ["lint", "--vcs-enabled=false", "--reporter=github", "src"];
  const { stdout } = spawnSync(process.execPath, [biome, ...options], {
    cwd: folder,
    encoding: "utf8",
  });
  const refused = [...stdout.matchAll(/noRestrictedImports,file=[^,]*?([\w-]+\.ts)/g)].map(
    ([, name]) => name,
  );
  expect(refused.sort()).toEqual(["closure.ts", "stale.ts", "upward.ts"]);
});

test("--clean trusts nothing in the cache, even if that is well formed", async () => {
  const archive = await TestArchive.create();
  archive.writeRecord(1, {});
  await archive.json("build");
  const built = archive.checksums();
  const data = (await loadArchive(archive.root)).schemaSource.types;
  data.article.label = "Poisoned";
  keep(archive.root, "schema/types.yaml", archive.read("schema/types.yaml"), { data });
  await archive.json("build");
  expect(archive.read("site/1/index.html")).toContain("Poisoned");
  await archive.json("build", "--clean");
  expect(archive.checksums()).toEqual(built);
});
