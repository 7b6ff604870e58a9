import { expect, test } from "vitest";
import { readSchemaFile } from "../../../src/store/cache/schema-files.ts";
import { readYamlFile } from "../../../src/system/yaml/files.ts";
import { TestArchive } from "../../support/archive.ts";
import { scratchFolder } from "../../support/tools.ts";

const FILE = "schema/eprint.yaml";

test("a schema file reads the same from the cache, whatever it is changed to", () => {
  const archive = new TestArchive(scratchFolder());
  const contents = [
    "river:\n  label: Rivière\n2020: [007, 1.10]\n__proto__: x\n",
    "river:\n  label: Ruisseau\n",
    "\uFEFFriver:\r\n  label: Rivière\r\n",
    Buffer.from("\uFEFFriver: Rivière\n", "utf16le"),
    Buffer.from("river: Rivière\n", "latin1"),
    "river: Issue #5\n",
    "river: [\n",
    "",
  ];
  for (const content of contents) {
    const expected = readYamlFile(archive.write(FILE, content), FILE);
    expect(readSchemaFile(archive.root, FILE)).toEqual(expected);
    expect(readSchemaFile(archive.root, FILE)).toEqual(expected);
    expect(archive.has(`.eprints/cache/${FILE}`)).toBe(true);
  }
});
