import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { selectRecords } from "../../src/exchange/export/selection.ts";
import { importFiles } from "../../src/exchange/import/import.ts";
import { FORMATS, formatsWith } from "../../src/formats/table.ts";
import { schema } from "../formats/support.ts";
import { TestArchive } from "../support/archive.ts";
import { opened, recordIn } from "../support/replay.ts";
import { canValidateXml, scratchFile, scratchFolder, xmlFaults } from "../support/tools.ts";

let archive: TestArchive;

beforeAll(async () => {
  archive = await TestArchive.create();
  const file = (filename: string) => ({
    filename,
    filesize: 1,
    mime_type: "application/pdf",
    sha256: createHash("sha256").update("x").digest("hex"),
  });
  archive.writeRecord(1, {
    title: "Salt & “sand” — 5% of plot_7 <b>",
    creators: [
      {
        family: "Okafor",
        given: "Ngozi",
        orcid: "0000-0002-1825-0097",
        email: "private@example.org",
      },
      { name: "Peat Study Group" },
    ],
    editors: [{ family: "Plato" }],
    contributors: [{ family: "Ruiz", type: "Reader" }],
    abstract: "Tidal\u000Brivers\uFFFE.",
    date: "2020-05",
    subjects: ["QE"],
    language: "Old Norse",
    publication: "Rivers",
    volume: "3",
    pagerange: "45-48",
    pages: 4,
    issn: "1234-5678",
    doi: "10.1234/silt",
    pid: "10.5555/deposit1",
    funders: [{ name: "Tide Fund", grant: "7", id: "https://ror.org/000000000" }, { grant: "8" }],
    latitude: 0,
    longitude: -1.5,
    suggestions: "private comment",
    extra: { aside: "private aside" },
    documents: [
      { pos: 0, security: "public", license: "cc_by_4", files: [file("paper #2.pdf")] },
      { pos: 1, security: "staffonly", date_embargo: "2090-01-31", files: [file("private.pdf")] },
    ],
  });
  archive.writeRecord(2, {
    eprint_status: "inbox",
    datestamp: undefined,
    title: "A private draft on rivers",
  });
  archive.writeRecord(3, { eprint_status: "deletion", title: "Now private" });
  archive.writeRecord(4, {
    eprint_status: "inbox",
    datestamp: undefined,
    type: undefined,
    title: undefined,
  });
  for (const [index, type] of [...schema.types.keys()].entries())
    archive.writeRecord(10 + index, { type });
  archive.write("documents/00/00/00/01/ep00000001-00/paper #2.pdf", "x");
  archive.commitAll();
});

const WRITERS = Object.fromEntries(
  await Promise.all(
    formatsWith("writer").map(async (name) => [name, await FORMATS[name].writer()]),
  ),
);

test.each(Object.entries(WRITERS))("%s gives only public data", async (_, write) => {
  const open = await opened(archive);
  const text = [...write((await selectRecords(open, {})).records, open)].join("");
  expect(text).toContain("Okafor");
  expect(text).toContain("Record 27");
  expect(text).not.toMatch(/private|undefined/);
});

test("a record that is not live needs --all, which keeps it a draft when it is imported again", async () => {
  expect(await archive.refusal("export", "ep2", "--format", "ris")).toContain("--all");
  const { stdout } = await archive.run("export", "1", "2", "--format", "csv", "--all");
  const other = await TestArchive.create();
  await importFiles(await opened(other), [scratchFile("all.csv", stdout)]);
  const { title, creators, funders, suggestions } = recordIn(archive, 1);
  expect(recordIn(other, 1)).toMatchObject({ title, creators, funders, suggestions });
  expect(recordIn(other, 2).eprint_status).toBe("inbox");
});

test("--query selects, and --json is one value in any format", async () => {
  expect(await archive.json("export", "--format", "csl-json", "--query", "rivers")).toMatchObject([
    { id: "ep00000001" },
  ]);
  const { exported, output } = await archive.json(
    "export",
    "--format",
    "bibtex",
    "--query",
    "rivers",
    "--all",
  );
  expect([exported, output.match(/^@/gm).length]).toEqual([2, 2]);
});

test.skipIf(!canValidateXml)(
  "MODS, DataCite and Dublin Core are valid for full, bare and empty records",
  async () => {
    const open = await opened(archive);
    const { records } = await selectRecords(open, { all: true });
    const written = (format: keyof typeof WRITERS, some = records) =>
      scratchFile("out.xml", [...WRITERS[format](some, open)].join(""));
    expect(xmlFaults(written("mods"), "mods/mods-3-7.xsd")).toBe("");
    expect(xmlFaults(written("mods", records.slice(0, 1)), "mods/mods-3-7.xsd")).toBe("");
    expect(xmlFaults(written("dublin-core", records.slice(0, 1)), "oai/oai_dc.xsd")).toBe("");
    const folder = scratchFolder();
    await archive.json("export", "--format", "datacite", "--all", "--out", folder);
    const files = readdirSync(folder);
    expect(files).toHaveLength(records.length);
    for (const file of files)
      expect(xmlFaults(join(folder, file), "datacite/kernel-4/metadata.xsd")).toBe("");
  },
);
