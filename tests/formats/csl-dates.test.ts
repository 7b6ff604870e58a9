import { expect, test } from "vitest";
import { readDraft } from "../../src/exchange/import/drafts.ts";
import { loadArchive } from "../../src/store/archive.ts";
import { PROJECT, scratchFile } from "../support/tools.ts";

test.each([
  [[2020, 5, null], "2020-05", 0],
  [[2020, null, 21], "2020", 1],
  [[null, 5], undefined, 1],
  [[null], undefined, 0],
])("a blank part of the CSL date %j keeps its place", async (parts, date, warnings) => {
  const item = { type: "book", title: "Silt", issued: { "date-parts": [parts] } };
  const file = scratchFile("item.json", JSON.stringify([item]));
  const { fields, problems } = await readDraft(await loadArchive(PROJECT), file);
  expect([fields.date, problems.length]).toEqual([date, warnings]);
});
