import fc from "fast-check";
import { expect, test } from "vitest";
import { jsonPieces } from "../../src/cli/terminal/json-text.ts";

test("the pieces make the text that JSON.stringify gives", () => {
  const values = fc.anything({ withDate: true, withNullPrototype: true, withMap: true });
  fc.assert(
    fc.property(values, (result) => {
      expect([...jsonPieces({ result })].join("")).toBe(JSON.stringify({ result }, null, 2));
    }),
    { numRuns: 2000, seed: 1 },
  );
});

test("a long list is never one piece", () => {
  const report = { files: Array.from({ length: 1000 }, (_, id) => ({ id })) };
  expect(Math.max(...[...jsonPieces({ report })].map(({ length }) => length))).toBeLessThan(100);
});
