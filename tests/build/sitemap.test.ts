import { expect, test } from "vitest";
import { planSitemap } from "../../src/build/plan/sitemap.ts";
import { DEFAULT_SCHEMA } from "../support/records.ts";

test("a sitemap splits at 50,000 addresses", () => {
  const listed = Array.from({ length: 50_001 }, (_, at) => ({
    eprintid: at + 1,
    harvestDatestamp: "2026-01-01T00:00:00Z",
  }));
  const site = {
    settings: { url: "https://example.org/", urls: "long" },
    schema: DEFAULT_SCHEMA,
    views: [],
    ownPages: [],
    listed,
  };
  const files = Object.fromEntries(
    [...planSitemap(site)].map((output) => [output.path, output.make(site)]),
  );
  const parts = files["sitemap.xml"]
    .match(/sitemap-\d+\.xml/g)
    .map((name) => files[name].match(/(?<=<loc>)[^<]+/g));
  expect(parts.map(({ length }) => length <= 50_000)).toEqual([true, true]);
  expect(new Set(parts.flat().filter((url) => url.includes("/id/eprint/"))).size).toBe(50_001);
});
