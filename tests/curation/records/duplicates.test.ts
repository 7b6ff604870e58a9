import { expect, test } from "vitest";
import { TestArchive } from "../../support/archive.ts";

test("a duplicate is found in any range of ids, and versions far apart are not taken for one", async () => {
  const archive = await TestArchive.create();
  const work = { title: 'Ил "и" торф', creators: ["Иванова, Анна"], date: "2020" };
  archive.writeRecord(1, work);
  archive.writeRecord(2500, { title: "Renamed for a while", succeeds: 1 });
  archive.writeRecord(4500, { ...work, succeeds: 2500 });
  archive.writeRecord(6500, {});
  archive.commitAll();
  const named = async (...args: string[]) =>
    (await archive.json(...args)).problems.flatMap(
      ({ message }) => /duplicate\. Record (\d+)/.exec(message)?.[1] ?? [],
    );
  const flags = ["--title", work.title, "--creator", work.creators[0], "--date", work.date];
  expect(await named("version", "4500", "--dry-run")).toEqual([]);
  expect(await named("deposit", ...flags)).toEqual(["1", "4500"]);
});
