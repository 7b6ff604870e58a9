import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { document, eprint, eprints, file } from "../exchange/migration/support.ts";
import { TestArchive } from "../support/archive.ts";
import { scratchFile } from "../support/tools.ts";

test("a repository moves in, is published without what was closed, and moves out again", async () => {
  const documents =
    document(1, file("paper.txt", "open words") + file("lost.txt", "x", { data: undefined })) +
    document(2, file("sealed-name.txt", "sealedword"), {
      security: "validuser",
      date_embargo: "2015-01-01",
    }) +
    document(3, file("indexcodes.txt", "sealedword"), { main: "indexcodes.txt" });
  const xml = eprints(
    eprint(42, { documents, type: "lab_notes", shelf: "sealedshelf" }),
    eprint(43, { title: "A & B" }),
  );
  const archive = await TestArchive.create();
  const { status, stderr } = await archive.run("import", scratchFile("old.gz", gzipSync(xml)));
  expect(status).toBe(1);
  expect(stderr).toMatch(/old\.gz:4: This is not well-formed XML/);
  expect(stderr).toContain("1 record imported, 0 updated, 0 skipped, 1 failed.");
  expect(stderr).toMatch(/type: lab_notes.*shelf: 1 record.*Missing\n {2}1 file, of record 42/s);

  await archive.json("build");
  expect(archive.read("site/42/1/paper.txt")).toBe("open words");
  expect(archive.read("site/oai/static.xml")).toContain("oai:old.example.org:42");
  expect(
    ["sealed-name", "sealedword", "sealedshelf"].flatMap((word) => archive.siteFilesWith(word)),
  ).toEqual([]);

  const { stdout } = await archive.run("export", "--format", "eprints-xml", "--all", "--files");
  expect(stdout).toContain("<shelf>sealedshelf</shelf>");
  expect(stdout).toContain(Buffer.from("sealedword").toString("base64"));
});
