import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fitToSchema } from "../../src/exchange/import/rejected-values.ts";
import { bibtexEntry } from "../../src/formats/bibtex/write.ts";
import { cslItem } from "../../src/formats/csl/write.ts";
import { csvTable } from "../../src/formats/csv/write.ts";
import { endnoteEntry } from "../../src/formats/endnote.ts";
import { readWorks } from "../../src/formats/readers.ts";
import { risEntry } from "../../src/formats/ris/write.ts";
import { type Metadata, pick } from "../../src/model/eprint.ts";
import { schema, workOf } from "./support.ts";

const WRITE = {
  bibtex: (metadata: Metadata) => bibtexEntry(workOf(metadata), schema),
  ris: (metadata: Metadata) => risEntry(workOf(metadata), schema),
  endnote: (metadata: Metadata) => endnoteEntry(workOf(metadata), schema),
  "csl-json": (metadata: Metadata) => JSON.stringify([cslItem(workOf(metadata), schema)]),
  csv: (metadata: Metadata) =>
    [...csvTable([workOf(metadata)], [...schema.metadata.values()])].join(""),
};
type Format = keyof typeof WRITE;

function typed(values: Metadata): Metadata {
  return pick(fitToSchema(values, schema).eprint, schema.metadata);
}

async function roundTrip(format: Format, metadata: Metadata) {
  const { entries } = await readWorks(WRITE[format](metadata), schema);
  expect(entries.map(({ problems }) => problems)).toEqual([[]]);
  const back = typed(entries[0]?.values ?? {});
  // With no address of its own, a work is known by its page here.
  return {
    ...back,
    official_url: back.official_url === workOf({}).url ? undefined : back.official_url,
  };
}

const PIECES = [
  ..."\\{}$%&#_^~<>@\"'`,;:=+-|*[]()!?".split(""),
  ...["silt", "and", " ", " ", "--", "''", "Öberg", "Łódź", "林", "рек", "🌊", "“", "—", "5"],
  ...["$n<2^k$", "$\\frac{a}{b}$", "$5 to $9", "<b>", "<i>x</i>", "&amp;", "\\emph{x}", "ER  - "],
];
const wordsOf = (pieces: string[]) =>
  fc
    .array(fc.constantFrom(...pieces), { maxLength: 8 })
    .map((parts) => `A${parts.join("")}z`.replace(/ +/g, " "));
const text = wordsOf(PIECES);
const paragraphs = fc
  .tuple(text, fc.constantFrom("\n", "\n\n", "\n@misc{x,\n", "\nER - \n%0 Book\n"), text)
  .map((parts) => parts.join(""));
const person = fc.record(
  {
    family: fc.constantFrom(
      "Okafor",
      "van der Molen",
      "García Márquez",
      "O'Neil",
      "林",
      "Öberg-Çelik",
    ),
    given: fc.constantFrom("Ngozi", "Ana P.", "J.-P.", "Gabriel José", "小雨"),
    lineage: fc.constantFrom("Jr.", "III"),
  },
  { requiredKeys: ["family", "given"] },
);
const name = fc.oneof(
  person,
  fc.constantFrom(
    { family: "Plato" },
    { name: "Office for Rivers and Canals" },
    { name: "Bogs, Fens & Co." },
    { name: "UNESCO" },
  ),
);
const names = fc.array(name, { minLength: 1, maxLength: 4 });
const ofType = fc.oneof(
  fc.record({
    type: fc.constant("article"),
    publication: text,
    volume: text,
    number: text,
    pagerange: fc.constantFrom("45-48", "2-2", "e1021", "1-3, 7-9"),
    issn: fc.constant("1234-5678"),
  }),
  fc.record({
    type: fc.constant("book_section"),
    book_title: text,
    editors: names,
    publisher: text,
    place_of_pub: text,
    series: text,
    edition: text,
  }),
  fc.record({
    type: fc.constant("book"),
    publisher: text,
    pages: fc.integer({ min: 1, max: 2000 }),
    isbn: fc.constant("978-0-00-000000-2"),
  }),
  fc.record(
    {
      type: fc.constant("conference_item"),
      event_title: text.map((one) => `The ${one}`),
      book_title: text,
    },
    { requiredKeys: ["type"] },
  ),
  fc.record({
    type: fc.constant("thesis"),
    institution: text,
    thesis_type: fc.constantFrom("masters", "doctoral", "diploma"),
  }),
  fc.record({
    type: fc.constant("monograph"),
    number: text,
    monograph_type: fc.constantFrom("technical_report", "working_paper", "manual", "other"),
  }),
  fc.record({
    type: fc.constantFrom(...[...schema.types.keys()].filter((type) => type !== "thesis")),
  }),
);
const common = fc.record(
  {
    title: text,
    creators: names,
    abstract: paragraphs,
    note: text,
    date: fc.constantFrom("1987", "2020-05", "2020-10-03", "0950"),
    keywords: fc.uniqueArray(text, { minLength: 1, maxLength: 3 }),
    language: fc.constantFrom("en", "pt-BR"),
    doi: fc.constantFrom("10.1234/a_b", "10.1002/(SICI)1:2<3::A>3.0.CO;2-#"),
    official_url: fc.constant("https://example.org/a_b?c=d%20e&f=~g#h"),
  },
  { requiredKeys: ["title"] },
);
const works = fc.tuple(ofType, common).map(([a, b]) => typed({ ...a, ...b }));

test.each(["bibtex", "ris", "csl-json", "csv"] as const)("any work survives %s", async (format) => {
  await fc.assert(
    fc.asyncProperty(works, async (metadata) => {
      expect(await roundTrip(format, metadata)).toEqual(metadata);
    }),
    { seed: 4, numRuns: 200 },
  );
});

describe.each(Object.keys(WRITE) as Format[])("%s", (format) => {
  test("keeps awkward titles, names and dates", async () => {
    const creators = [
      { family: "van der Molen", given: "Femke" },
      { name: "Office for Rivers and Canals" },
      { family: "Plato" },
      { family: "林", given: "小雨" },
    ];
    for (const title of [
      "Salt & “sand” — 5% of plot_7 <b>",
      "Bounds for $n<2^k$",
      "From $5 to $9",
    ]) {
      const metadata = { type: "article", title, creators, date: "1987" };
      expect(await roundTrip(format, metadata)).toEqual(metadata);
      expect(WRITE[format](metadata)).not.toMatch(/undefined|Plato,/);
    }
  });

  test("keeps all of 3,000 creators", async () => {
    const creators = Array.from({ length: 3000 }, (_, at) => ({
      family: `Name${at}`,
      given: "A.",
    }));
    expect(
      (await roundTrip(format, { type: "article", title: "Many", creators })).creators,
    ).toEqual(creators);
  });
});

test.each(["csl-json", "csv"] as const)("%s carries every field", async (format) => {
  const metadata = {
    type: "article",
    title: "Silt",
    creators: [{ family: "Okafor", given: "Ngozi", orcid: "0000-0002-1825-0097", id: "pok12" }],
    corp_creators: ["Bogs; Fens"],
    contributors: [{ family: "van Gogh", type: "Illustrator" }],
    subjects: ["QE", "QA"],
    refereed: false,
    longitude: -1.25,
    institution: "Tide Institute",
    funders: [{ name: "Tide Fund", grant: "007" }],
  };
  expect(await roundTrip(format, metadata)).toEqual(metadata);
});

test("BibTeX is written as BibTeX expects", () => {
  const creators = [{ name: "Office for Rivers and Canals" }];
  const entry = WRITE.bibtex({
    type: "article",
    title: "5% of $x_1$",
    creators,
    date: "2020-10",
    pagerange: "4-8",
  });
  expect(entry).toContain("author = {{Office for Rivers and Canals}}");
  expect(entry).toContain("title = {5\\% of $x_1$}");
  expect(entry).toContain("pages = {4--8}");
  expect(entry).toContain("month = oct\n");
});

test.each(["=1+1", "+1", "-1+1", "@SUM(A1)", "'=1", "＝1"])(
  "the CSV cell %s is no formula, and reads back",
  async (title) => {
    const metadata = { type: "article", title, creators: [{ family: title }], keywords: [title] };
    const cells = WRITE.csv(metadata).split("\r\n")[1]?.split(",");
    expect(cells?.filter((cell) => cell.includes(title))).toEqual(Array(3).fill(`'${title}`));
    expect(await roundTrip("csv", metadata)).toEqual(metadata);
  },
);
