import { beforeAll, describe, expect, test } from "vitest";
import { isError } from "../../../src/model/problem.ts";
import { checkArchive } from "../../../src/store/checks.ts";
import { TestArchive } from "../../support/archive.ts";
import {
  bringIn,
  document,
  eprint,
  eprints,
  file,
  items,
  messages,
  open,
  person,
  stored,
  tags,
} from "./support.ts";

const ORCID = "0000-0002-1825-0097";
const volatile = items(tags({ type: "http://eprints.org/relation/isVolatileVersionOf" }));

const EXPORT = eprints(
  eprint(7, {
    creators: items(
      person("Okafor", "Ngozi", { id: "ngozi@example.org", orcid: `https://orcid.org/${ORCID}` }),
      person("Ruiz", "Ana", { id: ORCID, show_email: "NO" }),
      person("Lind", "Per", { id: "plind1", orcid: "0000-0000" }),
    ),
    dates: items(
      tags({ date: "2019-11", date_type: "accepted" }),
      tags({ date: "2020-05", date_type: "published" }),
    ),
    keywords: "silt; rivers, tidal",
    funders: items("Peat Trust", tags({ agency: "NERC", grant_number: "007" })),
    id_number: "doi:10.1234/silt",
    shelf: "B12",
    latitude: 123,
    documents:
      document(3, file("b.txt", "b"), { placement: 2, format: "application/pdf" }) +
      document(5, file("a.txt", "a"), { placement: 1, license: "cc_by" }) +
      document(6, file("small.jpg", "x"), { relation: volatile }),
  }),
  eprint(8, {
    type: "lab_notes",
    subjects: items("QE", "local.1"),
    divisions: items("sch_geo"),
    succeeds: 9,
  }),
  eprint(9, { eprint_status: "deletion", date: "Spring 2019", commentary: 99 }),
  eprint(10, { eprint_status: "buffer", datestamp: undefined, date: "2019-04-00" }),
  eprint(11, { title: undefined }),
  eprint(12, { eprint_status: "dark", succeeds: 12 }),
  `<eprint>${tags({ type: "book", title: "With no id" })}</eprint>`,
  eprint(20, {
    creators_name: items(tags({ family: "Adams", given: "B." }), tags({ family: "Zorn" })),
    creators_id: items("", "zorn@example.org"),
    title: "On <i>Carex</i> in fens",
    abstract: "&lt;p&gt;One.&lt;/p&gt;&lt;p&gt;Two.&lt;/p&gt;",
  }),
);

describe("an export of records", () => {
  let archive: TestArchive;
  let result: Awaited<ReturnType<typeof bringIn>>;
  beforeAll(async () => {
    archive = await TestArchive.create();
    result = await bringIn(archive, EXPORT);
  });

  test("comes in as one commit that passes every check", async () => {
    expect(result).toMatchObject({ imported: 8, updated: 0, skipped: 0, failed: 0 });
    expect(archive.git("rev-list", "--count", "HEAD")).toBe("2");
    expect(archive.git("status", "--porcelain")).toBe("");
    expect(checkArchive(await open(archive)).problems.filter(isError)).toEqual([]);
  });

  test("keeps ids, statuses, times and the OAI identifier", async () => {
    const time = "2011-02-03T04:05:06Z";
    expect(await stored(archive, 7)).toMatchObject({
      rev_number: 4,
      datestamp: time,
      lastmod: time,
    });
    expect(result.report.records).toEqual({ archive: 4, buffer: 1, deletion: 1, inbox: 2 });
    expect((await stored(archive, 10)).datestamp).toBeUndefined();
    expect((await stored(archive, 21)).title).toBe("With no id");
    expect((await open(archive)).settings.oai.archive_id).toBe("old.example.org");
    expect(archive.read("eprints.yaml")).toContain("# Optional settings");
  });

  test("sorts people's identifiers, so that no address is published as an id", async () => {
    const { creators, extra } = await stored(archive, 7);
    expect(creators).toEqual([
      { family: "Okafor", given: "Ngozi", orcid: ORCID, email: "ngozi@example.org" },
      { family: "Ruiz", given: "Ana", orcid: ORCID },
      { family: "Lind", given: "Per", id: "plind1" },
    ]);
    expect(extra?.creators).toEqual({ 2: { show_email: "NO" }, 3: { orcid: "0000-0000" } });
  });

  test("reads local variants, and keeps what has no field", async () => {
    expect(await stored(archive, 7)).toMatchObject({
      date: "2020-05",
      date_type: "published",
      doi: "10.1234/silt",
      keywords: ["silt", "rivers, tidal"],
      funders: [{ name: "Peat Trust" }, { name: "NERC", grant: "007" }],
      extra: { shelf: "B12", latitude: "123", dates: [{ date: "2019-11" }, { date: "2020-05" }] },
    });
    expect(await stored(archive, 9)).toMatchObject({
      date: "2019",
      extra: { date: "Spring 2019" },
    });
    expect((await stored(archive, 10)).date).toBe("2019-04");
    expect(result.report.keptAside).toMatchObject({ shelf: 1, "documents.placement": 1 });
  });

  test("reads the older layout, and text with markup in it", async () => {
    expect(await stored(archive, 20)).toMatchObject({
      creators: [
        { family: "Adams", given: "B." },
        { family: "Zorn", email: "zorn@example.org" },
      ],
      title: "On Carex in fens",
      abstract: "One.\n\nTwo.",
      extra: { abstract: "<p>One.</p><p>Two.</p>" },
    });
  });

  test("keeps positions and the readers' order, and leaves out thumbnails", async () => {
    const { documents = [] } = await stored(archive, 7);
    expect(documents.map(({ pos, format }) => [pos, format])).toEqual([
      [5, undefined],
      [3, "text"],
    ]);
    expect(archive.read("documents/00/00/00/07/ep00000007-05/a.txt")).toBe("a");
    expect(result.report).toMatchObject({ documents: 2, files: 2, generatedDocuments: 1 });
  });

  test("adds new types, subjects and choices to the schema, keeping its comments", async () => {
    expect(result.report.addedToSchema).toEqual({
      "documents.license": ["cc_by"],
      type: ["lab_notes"],
      subjects: ["local.1"],
      divisions: ["sch_geo"],
    });
    expect((await open(archive)).schema.types.get("lab_notes")?.label).toBe("Lab notes");
    expect(archive.read("schema/subjects.yaml")).toContain("# Your faculties and departments");
  });

  test("sends a record to the inbox if it has no title or no known status", async () => {
    expect(await stored(archive, 11)).toMatchObject({
      eprint_status: "inbox",
      extra: { eprint_status: "archive" },
    });
    expect(await stored(archive, 12)).toMatchObject({
      eprint_status: "inbox",
      extra: { eprint_status: "dark" },
    });
  });

  test("changes nothing the second time", async () => {
    const again = await bringIn(archive, EXPORT);
    expect(again).toMatchObject({ imported: 0, updated: 0, skipped: 8, failed: 0, commit: null });
  });

  test("keeps threads, and holds a link until its record arrives", async () => {
    expect((await stored(archive, 8)).succeeds).toBe(9);
    expect((await stored(archive, 12)).extra?.succeeds).toBe("12");
    expect((await stored(archive, 9)).extra?.commentary).toBe("99");
    const later = archive.copy();
    await bringIn(later, eprints(eprint(99)));
    const { commentary, extra } = await stored(later, 9);
    expect([commentary, extra]).toEqual([99, { date: "Spring 2019" }]);
  });

  test("never overwrites another record that has the id", async () => {
    const other = archive.copy();
    const before = other.read("records/00/00/00/07/eprint.yaml");
    const clash = await bringIn(
      other,
      eprints(eprint(7, { title: "Another work", note: "x" }), eprint(30)),
    );
    expect(clash).toMatchObject({ imported: 1, failed: 1 });
    expect(clash.problems).toMatchObject([{ severity: "error", line: 3 }]);
    expect(messages(clash)).toContain('The id 7 belongs to another record, "Record 7"');
    expect(other.read("records/00/00/00/07/eprint.yaml")).toBe(before);
  });

  test("moves a value out of extra once the schema has its field", async () => {
    const defined = archive.copy();
    defined.append("schema/eprint.yaml", "shelf: text\n");
    defined.commitAll();
    expect(await bringIn(defined, EXPORT)).toMatchObject({ updated: 1 });
    const { shelf, extra } = await stored(defined, 7);
    expect([shelf, extra?.shelf]).toEqual(["B12", undefined]);
  });
});

describe("a second export", () => {
  const withFiles = eprints(
    eprint(1, {
      creators: items(person("Okafor", "Ngozi")),
      documents: document(1, file("a.txt", "abc")),
    }),
  );
  const forStaff = eprints(
    eprint(1, {
      creators: items(person("Okafor", "Ngozi", { id: "ngozi@example.org" })),
      contact_email: "desk@example.org",
      abstract: "About silt.",
      documents: document(1, file("a.txt", "abc", { data: undefined })),
    }),
  );

  test("fills in what the first lacked, in either order and in one command or two", async () => {
    const [one, two] = [await TestArchive.create(), await TestArchive.create()];
    expect(await bringIn(one, [withFiles, forStaff])).toMatchObject({
      imported: 1,
      updated: 0,
      skipped: 0,
    });
    expect((await bringIn(two, forStaff)).report.missingFiles).toMatchObject([
      { eprintid: 1, filename: "a.txt" },
    ]);
    expect(await bringIn(two, withFiles)).toMatchObject({
      updated: 1,
      report: { files: 1, missingFiles: [] },
    });
    expect(await stored(one, 1)).toMatchObject({
      contact_email: "desk@example.org",
      creators: [{ email: "ngozi@example.org" }],
    });
    expect(await stored(two, 1)).toEqual(await stored(one, 1));
    expect(two.checksums("documents")).toEqual(one.checksums("documents"));
  });

  test("undoes no change made since", async () => {
    const archive = await TestArchive.create();
    await bringIn(archive, withFiles);
    const { documents: _, ...kept } = await stored(archive, 1);
    archive.writeRecord(1, {
      ...kept,
      title: "Mended",
      rev_number: 5,
      lastmod: "2026-02-01T00:00:00Z",
    });
    archive.commitAll();
    const result = await bringIn(archive, forStaff);
    const record = await stored(archive, 1);
    expect(record).toMatchObject({ title: "Mended", contact_email: "desk@example.org" });
    expect([record.abstract, record.documents]).toEqual([undefined, undefined]);
    expect(messages(result)).toContain("keeps its own: title, abstract, documents.");
  });
});

describe("a subject tree", () => {
  const lines = [
    "# id:name:parents:depositable",
    "divisions:Structure:ROOT:0",
    "fac:Faculty%3A Science:divisions:0",
    "geo:Geology:fac:1",
    "arts:Arts:divisions:0",
    "maps:Maps:geo,arts:1",
  ];
  const subject = (line: string) => {
    const [subjectid, name = "", parents = "", depositable] = line.split(":");
    const names = items(
      tags({ name: "Anders", lang: "de" }),
      tags({ name: name.replace("%3A", ":"), lang: "en" }),
    );
    return tags({
      subject: tags({
        subjectid,
        name: names,
        parents: items(...parents.split(",")),
        depositable: depositable === "1" ? "TRUE" : "FALSE",
      }),
    });
  };

  test("reads the same as text and as XML, and names subjects that records brought first", async () => {
    const text = await TestArchive.create();
    await bringIn(text, eprints(eprint(1, { divisions: items("geo", "arts") })));
    const xml = text.copy();
    expect((await bringIn(text, lines.join("\r\n"))).report.subjects).toBe(5);
    await bringIn(xml, `<subjects>${lines.slice(1).map(subject).join("")}</subjects>`);
    const tree = (await open(text)).schema.trees.get("divisions");
    expect(Object.fromEntries(tree ?? [])).toMatchObject({
      fac: { name: "Faculty: Science", parents: [], depositable: false },
      geo: { name: "Geology", parents: ["fac"] },
      arts: { depositable: true },
      maps: { parents: ["geo", "arts"] },
    });
    expect(xml.read("schema/subjects.yaml")).toBe(text.read("schema/subjects.yaml"));
    expect((await bringIn(text, lines.join("\n"))).commit).toBeNull();
  });

  test("reports a broken line and an orphan, and takes the rest", async () => {
    const result = await bringIn(
      await TestArchive.create(),
      [...lines, "no colons", "lost:Lost:nowhere:1"].join("\n"),
    );
    expect(result).toMatchObject({
      failed: 2,
      problems: [{ line: 7 }, { line: 8 }],
      report: { subjects: 5 },
    });
  });
});
