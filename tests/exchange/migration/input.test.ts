import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { isEprintsExport } from "../../../src/exchange/migration/detect.ts";
import { ExportText } from "../../../src/exchange/migration/export-text.ts";
import { formatProblem } from "../../../src/model/problem.ts";
import { TestArchive } from "../../support/archive.ts";
import { scratchFile } from "../../support/tools.ts";
import { bringIn, eprint, eprints, messages, stored } from "./support.ts";

async function textOf(bytes: Uint8Array) {
  let text = "";
  for await (const piece of new ExportText(scratchFile("export", bytes))) text += piece;
  return text;
}

describe("the text of an export", () => {
  // Long enough for characters to fall across the pieces that it is read in.
  const wide = `<a>${"é 林𝒳".repeat(70_000)}</a>`;
  const western = "<a>\nCafé “silt”\n</a>";
  const windows = Buffer.from("<a>\nCaf\xe9 \x93silt\x94\n</a>", "latin1");
  test.each([
    ["UTF-8 with a byte-order mark", Buffer.from(`\uFEFF${wide}`), wide],
    ["UTF-16", Buffer.from(`\uFEFF${wide}`, "utf16le"), wide],
    ["big-endian UTF-16 with no mark", Buffer.from(wide, "utf16le").swap16(), wide],
    ["gzip", gzipSync(wide), wide],
    ["Windows-1252", windows, western],
    [
      "UTF-8 with a stray byte",
      Buffer.from("<a>\xc3\xa9 \xe9 \xc3\xb6</a>", "latin1"),
      "<a>é é ö</a>",
    ],
    ["two encodings at once", Buffer.concat([Buffer.from("林\n"), windows]), `林\n${western}`],
  ])("is the same in %s", async (_, bytes, text) => {
    expect((await textOf(bytes)) === text).toBe(true);
  });

  test.each([
    ["UTF-8", Buffer.from(wide)],
    ["UTF-16", Buffer.from(`\uFEFF${wide}`, "utf16le")],
    ["Latin-1", Buffer.from(`<?xml version="1.0" encoding="latin1"?>${wide}`)],
  ])("comes in short pieces in %s, which the garbage collector frees early", async (_, bytes) => {
    let longest = 0;
    for await (const { length } of new ExportText(scratchFile("export", bytes)))
      longest = Math.max(longest, length);
    expect(longest).toBeLessThan(20_000);
  });

  test("follows the encoding that it declares", async () => {
    const declaration = '<?xml version="1.0" encoding="ISO-8859-2"?>';
    expect(await textOf(Buffer.from(`${declaration}\xa3`, "latin1"))).toBe(`${declaration}Ł`);
  });
});

test.each([
  ['<?xml version="1.0"?><!-- <b> --><ep:eprints xmlns:ep="x">', true],
  ["<eprint>", true],
  ['[{"documents": [{"files": [{"datasetid": "document"', true],
  ['{"title": "}", "eprintid": 1}', true],
  ["# Remark\nsubjects:All:ROOT:0\n", true],
  ["<OAI-PMH><eprints>", false],
  ['[{"id": "a", "custom": {"eprintid": 1}}]', false],
  ["title,time\nSilt,10:00:0\n", false],
  ["title: Silt\n", false],
  ["", false],
])("%j is an export: %s", async (text, expected) => {
  expect(await isEprintsExport(scratchFile("export", text))).toBe(expected);
});

describe("bad input", () => {
  let archive: TestArchive;
  let before: string;
  beforeAll(async () => {
    archive = await TestArchive.create();
    before = archive.state();
  });
  const whole = eprints(eprint(1, { type: "new_type" }), eprint(2));

  test.each([
    ["XML that is cut short", whole.slice(0, -40), /export:4: The file ends before its XML does/],
    ["gzip that is cut short", gzipSync(whole).subarray(0, -12), /cut short or damaged/],
    [
      "JSON that is cut short",
      '[{"eprintid": 1, "title": "A"},\n{"eprintid"',
      /export:2: The file ends/,
    ],
    ["a list that is never closed", '[{"eprintid": 1, "title": "A"}', /The file ends/],
    ["a record that is never closed", whole.replace("</eprint>", ""), /starts inside another/],
    ["entities", `<!DOCTYPE eprints [<!ENTITY a "b">]><eprints>&a;</eprints>`, /declares entities/],
    ["deep XML", `<eprints><eprint>${"<a>".repeat(100_000)}`, /more than 32 deep/],
    ["deep JSON", `[{"eprintid": 1, "a": ${"[".repeat(100_000)}`, /more than 32 deep/],
    ["other XML", "<users><user/></users>", /root element is "users"/],
    ["other text", "Dear colleague,", /not an export from EPrints/],
  ])("%s is refused, and changes nothing", async (_, content, message) => {
    await expect(bringIn(archive, content)).rejects.toThrow(message);
    expect(archive.state()).toBe(before);
  });

  test("a broken record is reported with its line, and the rest come in", async () => {
    const copy = archive.copy();
    const result = await bringIn(
      copy,
      eprints(
        eprint(1, { title: "Salt & sand" }),
        eprint(2, { title: "An <b>open tag" }),
        eprint(3, { eprintid: "three" }),
        "<eprint/>",
        eprint(5, { abstract: `${"a".repeat(999)}\n`.repeat(5100) }),
        eprint(6, {
          title: "Tab&#11;&eacute;<![CDATA[ <&> ]]>end",
          constructor: "c",
          ["__proto__"]: "p",
        }),
      ),
    );
    expect(result).toMatchObject({ imported: 1, failed: 5 });
    expect(
      result.problems.filter(({ severity }) => severity === "error").map(({ line }) => line),
    ).toEqual([3, 4, 5, 6, 7]);
    expect(await stored(copy, 6)).toMatchObject({
      title: "Tab é <&> end",
      extra: { constructor: "c", _proto_: "p" },
    });
  });

  test("JSON gives the records that XML gives", async () => {
    const copy = archive.copy();
    const files = [{ filename: "a.txt", data: "YWJj" }];
    const good = {
      ...{ eprintid: 1, type: "book", title: 'A "} \\', date: 1968, refereed: "TRUE" },
      editors: [{ name: { family: "Lind", given: null } }],
      documents: [{ pos: 2, security: "public", files }],
    };
    const result = await bringIn(
      copy,
      `[${JSON.stringify(good)},\n{"eprintid": 2,, "title": "B"}]`,
    );
    expect(result).toMatchObject({ imported: 1, failed: 1, problems: [{ line: 2 }] });
    expect(await stored(copy, 1)).toMatchObject({
      title: 'A "} \\',
      date: "1968",
      refereed: true,
      editors: [{ family: "Lind" }],
    });
    expect(copy.read("documents/00/00/00/01/ep00000001-02/a.txt")).toBe("abc");
  });

  test("a date that could be two names the flag that settles it", async () => {
    const xml = eprints(eprint(1, { date: "03/04/2020", datestamp: "05.06.2020 7:08:09" }));
    const unsure = await bringIn(archive, xml, { dryRun: true });
    expect(messages(unsure)).toContain("could be two dates");
    expect(unsure.problems.map((one) => formatProblem(one).includes("--date-order"))).toEqual([
      true,
      true,
    ]);
    const copy = archive.copy();
    await bringIn(copy, xml, { dateOrder: "mdy" });
    expect(await stored(copy, 1)).toMatchObject({
      date: "2020-03-04",
      datestamp: "2020-05-06T07:08:09Z",
    });
  });
});
