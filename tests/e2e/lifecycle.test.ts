import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { SITE_URL, TestArchive } from "../support/archive.ts";
import { runCli } from "../support/command.ts";
import { pdfWith } from "../support/pdf.ts";
import { canValidateXml, PROJECT, scratchFile, writeAt, xmlFaults } from "../support/tools.ts";

const RECORD = "records/00/00/00/01/eprint.yaml";
const day = (number: number) => `2026-03-0${number}T10:00:00Z`;

test("deposit, version, withdraw and restore are one commit each, and the site follows", async () => {
  const archive = await TestArchive.create();
  const pdf = pdfWith("First draft");
  const first = await archive.json(
    "deposit",
    scratchFile("old.pdf", pdf),
    "--title",
    "Silt",
    "--creator",
    "Okafor, Ngozi",
    "--set",
    "pid=hdl:1/1",
    "--now",
    day(1),
  );
  expect(first).toMatchObject({
    eprintid: 1,
    url: `${SITE_URL}1/`,
    commit: archive.git("rev-parse", "HEAD"),
  });
  expect((await archive.json("show", "1")).replacedby).toBeUndefined();
  await archive.json("build");
  expect(archive.read("site/1/0/old.pdf")).toBe(pdf.toString());

  await archive.json(
    "version",
    "ep1",
    scratchFile("new.pdf", pdfWith("Second")),
    "--date",
    "1987",
    "--now",
    day(2),
  );
  await archive.json("withdraw", first.url, "--reason", "Table 2 was wrong.", "--now", day(3));
  expect(archive.git("log", "--format=%cI %s", "-3").replaceAll("+00:00", "Z").split("\n")).toEqual(
    [
      `${day(3)} Withdraw ep00000001: Silt`,
      `${day(2)} Deposit ep00000002, a new version of ep00000001: Silt`,
      `${day(1)} Deposit ep00000001: Silt`,
    ],
  );
  expect(await archive.json("show", "1")).toMatchObject({
    ...{
      rev_number: 2,
      eprint_status: "deletion",
      datestamp: day(1),
      lastmod: day(3),
      status_changed: day(3),
    },
    ...{ replacedby: 2, dir: "00/00/00/01", full_text_status: "public" },
    documents: [
      {
        pos: 0,
        format: "text",
        files: [
          {
            filesize: pdf.length,
            mime_type: "application/pdf",
            sha256: createHash("sha256").update(pdf).digest("hex"),
          },
        ],
      },
    ],
  });
  const second = await archive.json("show", "2");
  expect(second).toMatchObject({
    title: "Silt",
    creators: [{ family: "Okafor" }],
    succeeds: 1,
    date: "1987",
  });
  expect(second.pid).toBeUndefined();

  await archive.json("build");
  expect(Object.keys(archive.checksums("site/1"))).toEqual(["index.html"]);
  expect(archive.read("site/1/index.html")).toMatch(
    /Table 2 was wrong\.[\s\S]*href="\/papers\/2\/"/,
  );
  expect(await archive.json("build")).toMatchObject({ written: 0, removed: 0 });

  await archive.json("restore", "1", "--now", day(4));
  await archive.json("edit", "1", "--set", "volume=007", "--now", day(5));
  const restored = await archive.json("show", "1");
  expect(restored).toMatchObject({
    rev_number: 4,
    datestamp: day(1),
    status_changed: day(4),
    lastmod: day(5),
    volume: "007",
  });
  expect(restored.withdrawal_reason).toBeUndefined();
  expect(
    (await archive.json("log", "1")).map(({ rev_number, time }) => [rev_number, time]),
  ).toEqual([
    [4, day(5)],
    [3, day(4)],
    [2, day(3)],
    [1, day(1)],
  ]);
  expect(archive.git("status", "--porcelain")).toBe("");
});

test.skipIf(!canValidateXml)("the static repository and the sitemap are valid", async () => {
  const archive = await TestArchive.create();
  archive.writeRecord(1, {
    title: "Salt & “sand” — 5% of plot_7 <b>",
    abstract: "A\u000Bb\uFFFEc",
    subjects: ["QE"],
  });
  const { problems } = await archive.json("build");
  expect(problems).toMatchObject([{ severity: "warning", file: RECORD, field: "abstract" }]);
  expect(xmlFaults(archive.path("site/oai/static.xml"), "validate-static-repository.xsd")).toBe("");
  expect(xmlFaults(archive.path("site/sitemap.xml"), "sitemap/sitemap.xsd")).toBe("");
  expect(archive.read("site/oai/static.xml")).toContain(
    "<dc:title>Salt &amp; “sand” — 5% of plot_7 &lt;b&gt;</dc:title>",
  );
});

test("a folder and a URL each make one document, and detaching leaves the others where they are", async () => {
  const archive = await TestArchive.create();
  const folder = dirname(scratchFile("index.html", "<p>Hello"));
  writeAt(join(folder, "figures/one.svg"), "<svg/>");
  writeAt(join(folder, ".DS_Store"), "litter");
  const server = createServer((_, response) =>
    response.setHeader("Content-Type", "application/pdf").end(pdfWith("Fetched")),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  await archive.json(
    "deposit",
    `http://127.0.0.1:${server.address().port}/2101.10000`,
    "--title",
    "T",
    "--restricted",
  );
  await archive.json(
    "attach",
    "1",
    folder,
    scratchFile("data.csv", "a,b\r\n"),
    "--license",
    "cc_by_4",
  );
  expect(await archive.json("show", "1")).toMatchObject({
    full_text_status: "restricted",
    documents: [
      { pos: 0, main: "2101.10000.pdf", security: "staffonly" },
      {
        pos: 1,
        main: "index.html",
        license: "cc_by_4",
        files: [{ filename: "figures/one.svg" }, { filename: "index.html" }],
      },
      { pos: 2, format: "spreadsheet" },
    ],
  });
  await archive.json("detach", "1", "1");
  expect(archive.git("ls-files", "documents").split("\n")).toEqual([
    "documents/00/00/00/01/ep00000001-00/2101.10000.pdf",
    "documents/00/00/00/01/ep00000001-02/data.csv",
  ]);
  expect(archive.has("documents/00/00/00/01/ep00000001-01")).toBe(false);
});

test("an edit changes only its own lines, by flags or in an editor", async () => {
  const archive = await TestArchive.create();
  const text = `# From the card index\neprintid: 1\nrev_number: 1\neprint_status: archive\ndatestamp: ${day(1)}\nlastmod: ${day(1)}\ntype: article\ntitle: 'Silt' # sic\nnote: old\n`;
  archive.write(RECORD, text);
  archive.commitAll();
  await archive.json("edit", "1", "--set", "title=Clay", "--unset", "note", "--now", day(2));
  const edited = text
    .replace("number: 1", "number: 2")
    .replace(`lastmod: ${day(1)}`, `lastmod: ${day(2)}`)
    .replace("'Silt'", "Clay")
    .replace("note: old\n", "");
  expect(archive.read(RECORD)).toBe(edited);
  expect(await archive.json("edit", "1", "--set", "title=Clay")).toMatchObject({ commit: null });

  const inEditor = (from, to) => {
    const script = scratchFile(
      "editor.cjs",
      `const fs = require("fs"), file = process.argv[2]; fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace(${JSON.stringify(from)}, ${JSON.stringify(to)}));`,
    );
    return runCli(archive.root, ["edit", "1", "--now", day(2)], {
      env: { EDITOR: `node "${script}"`, TMPDIR: dirname(script) },
    });
  };
  expect(await inEditor(`datestamp: ${day(1)}`, "datestamp: 2001-01-01")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      /:5: datestamp: This field cannot be edited[\s\S]*Your text is kept in/,
    ),
  });
  expect((await inEditor("Clay", "Peat")).status).toBe(0);
  expect(archive.read(RECORD)).toBe(
    edited.replace("Clay", "Peat").replace("number: 2", "number: 3"),
  );
});

test("a dry run changes nothing, and an id is never used twice", async () => {
  const archive = await TestArchive.create();
  archive.writeRecord(7, {});
  archive.commitAll();
  archive.git("rm", "-rq", "records");
  archive.commitAll();
  const before = archive.state();
  expect(
    await archive.json("deposit", scratchFile("a.txt", "a"), "--title", "T", "--dry-run"),
  ).toMatchObject({ eprintid: 8, commit: null });
  expect(archive.state()).toBe(before);
});

test("a field and a type added in schema/ alone reach the commands, the page, a view and search", async () => {
  const archive = await TestArchive.create();
  archive.append(
    "schema/eprint.yaml",
    "river: { type: text, label: River studied, searchable: true }\nshelf: { type: text, default: Annexe, visible: false, editable: false }\n",
  );
  archive.append("schema/types.yaml", "survey: { label: Field survey, required: [river] }\n");
  archive.append("eprints.yaml", "views: [{ field: river }]\n");
  expect(await archive.refusal("deposit", "--type", "survey", "--title", "T")).toContain(
    "River studied is required",
  );
  await archive.json("deposit", "--type", "survey", "--title", "T", "--set", "river=Ouse");
  expect(await archive.refusal("edit", "1", "--set", "shelf=Hall")).toContain("cannot be edited");
  expect(archive.read(RECORD)).toContain("shelf: Annexe");
  await archive.json("build");
  expect(archive.read("site/1/index.html")).toMatch(
    /Field survey[\s\S]*River studied[\s\S]*view\/river\/ouse\.html/,
  );
  expect(archive.read("site/view/river/ouse.html")).toContain('href="/papers/1/"');
  expect(archive.siteFilesWith("Annexe").filter((path) => !path.startsWith("deposit/"))).toEqual(
    [],
  );
  expect(await archive.json("search", "river:ouse")).toMatchObject({
    total: 1,
    results: [{ eprintid: 1 }],
  });
});

test("the example script creates a record and attaches a file", async () => {
  const archive = await TestArchive.create();
  const args = [
    join(PROJECT, "examples/deposit-a-paper.mjs"),
    archive.root,
    scratchFile("paper.pdf", pdfWith("Silt")),
  ];
  expect(execFileSync(process.execPath, args, { encoding: "utf8" })).toBe(`${SITE_URL}1/\n`);
  expect(await archive.json("show", "1")).toMatchObject({
    rev_number: 2,
    documents: [{ main: "paper.pdf", license: "cc_by_4" }],
  });
});
