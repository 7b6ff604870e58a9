import { expect, test } from "vitest";
import { deposit } from "../../src/curation/records/deposit.ts";
import { importFiles } from "../../src/exchange/import/import.ts";
import { loadArchive } from "../../src/store/archive.ts";
import { TestArchive } from "../support/archive.ts";
import { scratchFile } from "../support/tools.ts";

const abstract = "silt ".repeat(900_000);

test("an entry with a value too long to write fails alone", async () => {
  const archive = await loadArchive((await TestArchive.create()).root);
  const entries = [
    { id: "a", type: "article", title: "Long", abstract },
    { id: "b", type: "article", title: "Short" },
  ];
  expect(
    await importFiles(archive, [scratchFile("works.json", JSON.stringify(entries))]),
  ).toMatchObject({
    imported: 1,
    failed: 1,
    problems: [{ message: expect.stringContaining("too large") }],
  });
});

test("a deposit with such a value is refused with a remedy", async () => {
  const archive = await loadArchive((await TestArchive.create()).root);
  await expect(deposit(archive, { title: "Long", abstract })).rejects.toThrow(
    "A value is too long to store.\n  Deposit long text as a document.",
  );
});
