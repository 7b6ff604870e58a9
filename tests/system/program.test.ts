import { join } from "node:path";
import { expect, test } from "vitest";
import { installedVersions } from "../../src/system/program.ts";
import { scratchFolder, writeAt } from "../support/tools.ts";

test("the fingerprint covers each package that is installed for ours, wherever it was put", () => {
  const top = scratchFolder();
  const install = (folder: string, version: string, ...needs: string[]) => {
    const dependencies = Object.fromEntries(needs.map((name) => [name, "*"]));
    const manifest = { name: folder.split("/").at(-1), version, dependencies };
    writeAt(join(top, "node_modules", folder, "package.json"), JSON.stringify(manifest));
  };
  install("ours", "1", "hoisted", "nested");
  install("hoisted", "2", "nested", "ours");
  install("nested", "3");
  install("ours/node_modules/nested", "4");
  install("unrelated", "5");
  expect(installedVersions(join(top, "node_modules/ours"))).toEqual([
    "hoisted@2",
    "nested@3",
    "nested@4",
    "ours@1",
  ]);
});
