import { expect, it } from "vitest";
import { Merger } from "../../src/model/merge.ts";
import { movesFor, relinked } from "../../src/model/renumbering.ts";
import { field, fieldsOf } from "../../src/model/schema.ts";
import { loadSchema } from "../../src/store/archive.ts";
import { PROJECT } from "../support/tools.ts";

const [okafor, ruiz, zorn] = ["Okafor", "Ruiz", "Zorn"].map((family) => ({ family }));
const document = { pos: 0, security: "staffonly", date_embargo: "2030-01-01" };
const base = {
  eprintid: 1,
  rev_number: 2,
  eprint_status: "buffer",
  creators: [okafor, ruiz],
  documents: [document],
};

function merge(local, remote) {
  const merger = new Merger("remote");
  const merged = merger.record({
    base,
    local: { ...base, ...local },
    remote: { ...base, ...remote },
  });
  return { merged, conflicts: merger.conflicts.map((one) => one.field) };
}

it("merges changes to different authors", () => {
  const [first, second] = [
    { ...okafor, given: "Ngozi" },
    { ...ruiz, given: "Ana" },
  ];
  expect(merge({ creators: [first, ruiz] }, { creators: [okafor, second] })).toMatchObject({
    merged: { creators: [first, second] },
    conflicts: [],
  });
});

it.each([
  ["reordered", [ruiz, okafor]],
  ["lengthened", [zorn, okafor, ruiz]],
])("never gives an author's details to another in a list that was %s", (_, creators) => {
  const detailed = [{ ...okafor, orcid: "0000-0002-1825-0097" }, ruiz];
  expect(merge({ creators: detailed }, { creators }).conflicts).toEqual(["creators"]);
});

it("does not let two changes of access add up to an open file", () => {
  const unembargoed = { ...document, date_embargo: undefined };
  const publicLater = { ...document, security: "public" };
  expect(merge({ documents: [unembargoed] }, { documents: [publicLater] }).conflicts).toEqual([
    "documents.0",
  ]);
});

it("counts both sides' revisions, and keeps the first time it went live", () => {
  const accepted = (day, rev_number) => {
    const time = `2026-03-${day}T00:00:00Z`;
    return { eprint_status: "archive", rev_number, datestamp: time, lastmod: time };
  };
  expect(merge(accepted("01", 3), accepted("05", 4))).toMatchObject({
    merged: { rev_number: 5, datestamp: "2026-03-01T00:00:00Z", lastmod: "2026-03-05T00:00:00Z" },
    conflicts: [],
  });
});

it("moves only the ids that are taken, and follows them through every kind of link", () => {
  const moves = movesFor([45, 44, 43], new Set([43, 44]), 46);
  expect([...moves]).toEqual([
    [43, 46],
    [44, 47],
  ]);
  const cites = field("cites", "itemref", { multiple: true });
  const parts = field("parts", "compound", {
    multiple: true,
    fields: fieldsOf(field("of", "itemref")),
  });
  const fields = fieldsOf(...loadSchema(PROJECT).schema.eprint.values(), cites, parts);
  const typed = {
    succeeds: "ep00000043",
    volume: "43",
    cites: "7, 44",
    parts: [{ of: "44" }, { of: "45" }],
  };
  const { cites: list, ...rest } = relinked(fields, typed, moves);
  expect(rest).toEqual({ succeeds: 46, volume: "43", parts: [{ of: 47 }, { of: "45" }] });
  expect(list).toEqual(["7", 47]);
});
