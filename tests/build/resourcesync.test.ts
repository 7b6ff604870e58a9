import { expect, test } from "vitest";
import { planResourceSync } from "../../src/build/plan/resourcesync.ts";
import { loadSchema } from "../../src/store/archive.ts";
import { PROJECT } from "../support/tools.ts";

test("a record of many files runs over several documents, with each file in just one", () => {
  const time = "2026-01-02T00:00:00Z";
  const live = [3, 21_000, 2].map((count, index) => ({
    ...{ eprintid: index + 1, live: true, datestamp: time, harvestDatestamp: time, metadata: {} },
    documents: [
      { pos: 0, files: Array.from({ length: count }, (_, at) => ({ filename: `${at}.csv` })) },
    ],
  }));
  const settings = { url: "https://example.org/", urls: "short" };
  const site = { settings, schema: loadSchema(PROJECT).schema, live, eprints: live };
  const outputs = [...planResourceSync(site)];
  const parts = outputs
    .filter(({ path }) => path.includes("resourcelist-"))
    .map((output) => output.make(site).match(/<loc>[^<]+/g));
  expect(parts.map((part) => part.length)).toEqual([10_000, 10_000, 1005, 3]);
  expect(new Set(parts.flat()).size).toBe(21_008);
});
