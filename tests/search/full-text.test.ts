import { expect, test } from "vitest";
import { mendLineEnds } from "../../src/extract/hyphens.ts";
import { search } from "../../src/search/search.ts";
import { Highlighter } from "../../src/search/snippets.ts";
import { liveRecords } from "../support/records.ts";
import { indexOf } from "./support.ts";

async function finds(text: string, query: string) {
  const eprints = liveRecords([{ eprintid: 1, title: "Untitled" }]);
  const index = await indexOf(eprints, undefined, { 1: mendLineEnds(text) });
  return (await search(index, query)).hits.length === 1;
}

const BROKEN = "After the well-\nknown flood, much sedi-\r\nment was left by COVID-\n19 crews.";

test.each([
  "known",
  "wellknown",
  "sediment",
  "covid-19",
  '"well-known flood"',
  '"after the well known flood much sediment was left"',
])("a hyphen at a line's end is read both ways: %s", async (query) => {
  expect(await finds(BROKEN, query)).toBe(true);
});

test.each(['"the flood"', '"flood flood"', '"much was"', '"left crews"'])(
  "and it makes no phrase of %s",
  async (query) => {
    expect(await finds(BROKEN, query)).toBe(false);
  },
);

test.each([
  ["Car-\nbon, and more carbon", "Carbon, and more carbon"],
  ["a well-\nknown, well-known case", "a well-known, well-known case"],
  ["state-of-\nthe-art or state-of-the-art", "state-of-the-art or state-of-the-art"],
  ["Über-\ngang und Übergang", "Übergang und Übergang"],
  ["3-\n5 mm, page 35", "3-5 mm, page 35"],
  ["car-\rbon and carbon", "carbon and carbon"],
  ["a dash -\nthen more", "a dash - then more"],
  ["soft\u00ADly, sea\u2010level", "softly, sea-level"],
])("the rest of a text settles how %j is read", (text, mended) => {
  expect(mendLineEnds(text)).toBe(mended);
});

test("a snippet marks either reading", () => {
  const marked = (word: string) =>
    new Highlighter([word])
      .mark(mendLineEnds(BROKEN))
      .flatMap(({ text, isMatch }) => (isMatch ? text : []));
  expect(marked("sediments")).toEqual(["sedi\u2010ment"]);
  expect(marked("known")).toEqual(["known"]);
});

test("a phrase needs all its words in a row, whichever of them are rarest", async () => {
  const text = "the rare bird of the sea and a rare bird in the hand of the king";
  expect(await finds(text, '"rare bird in the hand of the"')).toBe(true);
  expect(await finds(text, '"the rare bird in the hand"')).toBe(false);
});
