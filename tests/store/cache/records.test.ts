import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { loadArchive } from "../../../src/store/archive.ts";
import { loadOutlines } from "../../../src/store/cache/records.ts";
import { TestArchive } from "../../support/archive.ts";

const WHOLES = ".eprints/cache/records/0.whole";

async function cachedArchive() {
  const archive = await TestArchive.create();
  for (const id of [1, 2]) archive.writeRecord(id, { title: `Łódź ${id}` });
  const opened = await loadArchive(archive.root);
  loadOutlines(opened);
  return { archive, load: () => loadOutlines(opened) };
}

test("whole records that are lost from the cache are read again from their files", async () => {
  const { archive, load } = await cachedArchive();
  archive.write(WHOLES, archive.read(WHOLES).replace("article", "patents"));
  expect(load().whole(1)).toMatchObject({ type: "article", title: "Łódź 1" });
  rmSync(archive.path(WHOLES));
  archive.writeRecord(2, { title: "Edited" });
  const { whole } = load();
  expect([whole(1).title, whole(2).title]).toEqual(["Łódź 1", "Edited"]);
});

test("a record that becomes a draft while a build runs is never given as the public one", async () => {
  const { archive, load } = await cachedArchive();
  const [first, second] = [load(), load()];
  archive.writeRecord(1, { eprint_status: "inbox", title: "Private draft" });
  expect(first.whole(1).title).toBe("Łódź 1");
  // Another command brings the cache up to date.
  load();
  expect(() => second.whole(1)).toThrow(/changed while the archive was being read/);
});
