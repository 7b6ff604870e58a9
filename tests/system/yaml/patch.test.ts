import fc from "fast-check";
import { expect, test } from "vitest";
import { dumpYaml, parseYaml } from "../../../src/system/yaml/data.ts";
import { patchYaml } from "../../../src/system/yaml/patch.ts";

const TEXT = `# Checked against the print copy
title: 'Silt'   # sic
creators:
- family: Okafor  # first
  given: Ngozi
# joined later
- family: Öberg

subjects: [QE]
abstract: >
  Folded
  text.
# the end
`;

function patched(change: (data) => void, text = TEXT) {
  const before = parseYaml(text).data;
  const after = structuredClone(before);
  change(after);
  return patchYaml(text, before, after);
}

test.each([
  [
    "a value",
    (data) => Object.assign(data, { title: "Clay: a study" }),
    "'Silt'",
    '"Clay: a study"',
  ],
  ["a flow list", (data) => data.subjects.push("QA"), "[QE]", "[QE, QA]"],
  [
    "a part of an item",
    (data) => Object.assign(data.creators[1], { given: "Tove" }),
    "Öberg\n",
    "Öberg\n  given: Tove\n",
  ],
  [
    "a new item",
    (data) => data.creators.push({ name: "Group" }),
    "Öberg\n",
    "Öberg\n- name: Group\n",
  ],
  [
    "a removed item",
    (data) => data.creators.shift(),
    "- family: Okafor  # first\n  given: Ngozi\n",
    "",
  ],
  [
    "a removed field",
    (data) => Object.assign(data, { abstract: undefined }),
    "abstract: >\n  Folded\n  text.\n",
    "",
  ],
  [
    "a value that grows lines",
    (data) => Object.assign(data, { title: "A\nB" }),
    "'Silt'   # sic",
    "|-   # sic\n  A\n  B",
  ],
])("changing %s touches nothing else", (_, change, from, to) => {
  expect(patched(change)).toBe(TEXT.replace(from, to));
  const windows = (text) => text.replaceAll("\n", "\r\n");
  expect(patched(change, windows(TEXT))).toBe(windows(TEXT.replace(from, to)));
});

test("any change reads back as it was meant", () => {
  const text = fc.oneof(
    fc.constantFrom("a", "b", "# c", "- d", "e: f", "g\nh", "0123", "{i}", "null"),
    fc.string({ minLength: 1 }),
  );
  const mapOf = (value) =>
    fc.dictionary(fc.constantFrom("p", "q", "r", "s"), value, {
      minKeys: 1,
      noNullPrototype: true,
    });
  const listOf = (value) => fc.array(value, { minLength: 1, maxLength: 4 });
  const data = mapOf(
    fc.oneof(text, listOf(text), listOf(mapOf(fc.oneof(text, listOf(text)))), mapOf(text)),
  );
  fc.assert(
    fc.property(data, data, (before, after) => {
      expect(parseYaml(patchYaml(dumpYaml(before), before, after)).data).toEqual(after);
    }),
    { numRuns: 500 },
  );
});
