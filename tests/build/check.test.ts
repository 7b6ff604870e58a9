import { expect, test } from "vitest";
import { TestArchive } from "../support/archive.ts";
import { pdfWith } from "../support/pdf.ts";
import { scratchFile } from "../support/tools.ts";

const PDF = "documents/00/00/00/01/ep00000001-00/paper.pdf";
const start = await TestArchive.create();
await start.json("deposit", scratchFile("paper.pdf", pdfWith("Silt")), "--title", "Silt");
const block = (text: string) =>
  `{% extends "theme/record.njk" %}{% block files %}${text}{% endblock %}`;

test.each([
  ["bad-oai-set", (at) => at.append("eprints.yaml", "  sets: [nonsense]\n")],
  ["path-clash", (at) => at.write("templates/pages/search.md", "# Search")],
  ["path-clash", (at) => at.write("templates/pages/1.md", "# One")],
  ["path-clash", (at) => at.write("templates/static/oai", "")],
  ["path-clash", (at) => at.write("templates/pages/feed.xml.md", "# Feed")],
  ["bad-template", (at) => at.write("templates/record.njk", block("{{ title | nonsense }}"))],
  [
    "bad-template",
    (at) =>
      at.write(
        "templates/record.njk",
        block('{% if documents[0].thumbnail %}{% include "gone.njk" %}{% endif %}'),
      ),
  ],
  ["config-failed", (at) => at.write("eleventy.config.mjs", "export default () => nonsense();")],
  ["wrong-checksum", (at) => at.write(PDF, Buffer.alloc(pdfWith("Silt").length))],
])("check refuses what build does: %s (%#)", async (code, spoil) => {
  const archive = start.copy();
  spoil(archive);
  for (const command of ["check", "build"]) {
    const { status, stdout } = await archive.run(command, "--json");
    const errors = JSON.parse(stdout).problems.filter(({ severity }) => severity === "error");
    expect([command, status, errors.map((one) => one.code)]).toEqual([command, 1, [code]]);
  }
  expect(archive.has("site")).toBe(false);
});
