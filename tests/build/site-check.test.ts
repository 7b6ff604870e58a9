import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
// Its threads run the compiled code.
import { SiteCheck } from "../../dist/build/write/site-check.js";
import { TestArchive } from "../support/archive.ts";
import { itInFull } from "../support/soundness.ts";
import { scratchFolder } from "../support/tools.ts";

async function isUntouched({ root }: TestArchive) {
  const siteCheck = new SiteCheck(root, join(root, "site"));
  try {
    return await siteCheck.isUntouched();
  } finally {
    await siteCheck.close();
  }
}

/** A copy that keeps the times of files and folders, as a cache in CI does. */
function restored({ root }: TestArchive) {
  const copy = scratchFolder();
  execFileSync("cp", ["-a", `${root}/.`, copy]);
  return new TestArchive(copy);
}

let built: TestArchive;

beforeAll(async () => {
  built = await TestArchive.create();
  for (const id of [1, 2, 5000]) built.writeRecord(id, { creators: ["Ruiz, Ana"] });
  await built.json("build");
  built.writeRecord(5001, { creators: ["Okafor, Ngozi"] });
  await built.json("build");
});

test("a site is untouched after a build that skipped sections, and after it is restored", async () => {
  expect(await isUntouched(built)).toBe(true);
  expect(await isUntouched(restored(built))).toBe(true);
});

test.each([
  ["a stray file in a record's folder", (at) => at.write("site/1/stray.txt", "")],
  ["a stray file in a common folder", (at) => at.write("site/view/people/stray.txt", "")],
  ["a stray file at the top", (at) => at.write("site/stray.txt", "")],
  ["a missing file", (at) => rmSync(at.path("site/amf/2.amf.xml"))],
  ["a file with another time", (at) => utimesSync(at.path("site/1/index.html"), 1000, 1000)],
  ["a link", (at) => symlinkSync("index.html", at.path("site/2/link.html"))],
  [
    "a file where a folder was",
    (at) => {
      rmSync(at.path("site/2"), { recursive: true });
      at.write("site/2", "");
    },
  ],
])("%s is noticed", async (_, touch) => {
  const archive = restored(built);
  touch(archive);
  expect(await isUntouched(archive)).toBe(false);
});

test("a build removes empty folders, in which a stray file would go unseen", async () => {
  const archive = restored(built);
  mkdirSync(archive.path("site/1/empty/within"), { recursive: true });
  await archive.json("build");
  expect(archive.has("site/1/empty")).toBe(false);
  expect(await isUntouched(archive)).toBe(true);
});

itInFull("a site large enough for a second thread is checked whole", async () => {
  const archive = await TestArchive.create();
  for (let at = 0; at < 10_000; at++) archive.write(`templates/static/many/${at}.txt`, "");
  await archive.json("build");
  expect(await isUntouched(archive)).toBe(true);
  archive.write("site/many/9999.txt", "Tampered with");
  expect(await isUntouched(archive)).toBe(false);
});
