import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { edit } from "../../src/curation/records/edit.ts";
import { restore } from "../../src/curation/records/withdraw.ts";
import { harvest } from "../../src/exchange/harvest/harvest.ts";
import { oaiPage } from "../formats/support.ts";
import { SITE_URL, TestArchive } from "../support/archive.ts";
import { opened, type Reply, recordIn, replayServer } from "../support/replay.ts";
import { REFERENCE, scratchFolder } from "../support/tools.ts";

const work = (id: number, title = `Work ${id}`, day?: string, publisher = "Tide Press") => ({
  id,
  day,
  dc: `<dc:title>${title}</dc:title><dc:publisher>${publisher}</dc:publisher>`,
});
const oaiError = (code: string) => `<OAI-PMH><error code="${code}"/></OAI-PMH>`;
const LIST = "/?verb=ListRecords&metadataPrefix=oai_dc";

test("a harvest follows tokens, and a fresh clone goes on with changes and deletions", async () => {
  const [first, server] = [await TestArchive.create(), await replayServer()];
  server.queue(
    oaiPage([work(1), work(2)], "a b&amp;c"),
    [503, { "retry-after": "0" }],
    oaiPage([work(3, "Work 3", "2026-02-09"), { id: 9 }]),
  );
  expect(await first.json("harvest", `${server.url}?verb=Identify`)).toMatchObject({
    imported: 3,
    skipped: 1,
    failed: 0,
  });
  expect(server.requests).toEqual([
    LIST,
    ...Array(2).fill("/?verb=ListRecords&resumptionToken=a+b%26c"),
  ]);
  expect(first.git("rev-list", "--count", "HEAD")).toBe("2");

  const clone = new TestArchive(scratchFolder());
  execFileSync("git", ["clone", "-q", first.root, clone.root]);
  const open = await opened(clone);
  for (const reply of [oaiError("noRecordsMatch"), oaiPage([work(3, "Work 3", "2026-02-09")])]) {
    server.queue(reply);
    expect(await harvest(open, server.url)).toMatchObject({ commit: null, problems: [] });
    expect(server.requests).toEqual([`${LIST}&from=2026-02-09`]);
  }

  await edit(open, 1, { title: "Corrected here" });
  server.queue(oaiPage([work(1, "Changed there", "2026-03-01", "Bog Press"), { id: 2 }]));
  const changed = await harvest(open, server.url);
  expect(changed).toMatchObject({ imported: 0, updated: 1, withdrawn: 1 });
  expect(changed.problems[0]?.message).toContain("keeps its own title");
  expect(recordIn(clone, 1)).toMatchObject({ title: "Corrected here", publisher: "Bog Press" });
  expect(recordIn(clone, 2).eprint_status).toBe("deletion");

  server.queue(oaiPage([work(2)]));
  await harvest(open, server.url);
  expect(recordIn(clone, 2).eprint_status).toBe("archive");

  const deletion = oaiPage([{ id: 3 }]);
  server.queue(deletion, deletion);
  expect(await harvest(open, server.url)).toMatchObject({ withdrawn: 1 });
  await restore(open, 3);
  expect(await harvest(open, server.url)).toMatchObject({ withdrawn: 0, commit: null });
});

test("a harvest that breaks off keeps what came, and goes on from there or starts again", async () => {
  const [archive, server] = [await TestArchive.create(), await replayServer()];
  const open = await opened(archive);
  server.queue(oaiPage([work(1)], "two"), oaiPage([work(2)]).slice(0, -30));
  const broken = await harvest(open, server.url, { set: "s" });
  expect(broken.imported).toBe(1);
  expect(broken.problems.at(-1)).toMatchObject({
    severity: "error",
    message: expect.stringContaining("broke off"),
  });
  server.queue(oaiError("badResumptionToken"), oaiPage([work(1)], "new"), oaiPage([work(2)]));
  expect(await harvest(open, server.url, { set: "s" })).toMatchObject({
    imported: 1,
    skipped: 1,
    problems: [],
  });
  expect(server.requests.slice(0, 2)).toEqual([
    "/?verb=ListRecords&resumptionToken=two",
    `${LIST}&set=s`,
  ]);

  server.queue(...Array(9).fill(oaiPage([work(1)], "same")));
  expect((await harvest(open, server.url, { dryRun: true })).problems[0]?.message).toContain(
    "same resumption token",
  );
  const before = archive.state();
  const failures: [Reply, string][] = [
    [[404], "answered 404"],
    ["", "empty"],
    ["<html/>", "not OAI-PMH"],
    [oaiError("noSetHierarchy"), "noSetHierarchy"],
  ];
  for (const [reply, cause] of failures) {
    server.queue(reply);
    await expect(harvest(open, server.url)).rejects.toThrow(cause);
  }
  expect(archive.state()).toBe(before);
});

test.skipIf(!REFERENCE)("a real chain of pages comes in whole", async () => {
  const [archive, server] = [await TestArchive.create(), await replayServer()];
  server.queue(
    ...[1, 2, 3].map((page) =>
      readFileSync(join(REFERENCE ?? "", `samples/oai/bepress-calpoly-p${page}.xml`), "utf8"),
    ),
  );
  const result = await harvest(await opened(archive), server.url, {
    allowDuplicates: true,
    dryRun: true,
  });
  expect(result).toMatchObject({ imported: 208, failed: 0 });
});

test("one archive harvests another", async () => {
  const [source, copy] = [await TestArchive.create(), await TestArchive.create()];
  const metadata = {
    type: "book_section",
    title: "Salt & “sand” <b>",
    creators: [
      { family: "van der Molen", given: "Femke" },
      { name: "Office for Rivers and Canals" },
    ],
    abstract: "One.\n\nTwo.",
    date: "1987",
    subjects: ["QE"],
    book_title: "Rivers",
    doi: "10.1234/salt",
    refereed: true,
  };
  source.writeRecord(1, metadata);
  source.commitAll();
  const { url, stop } = await source.serve();
  onTestFinished(stop);
  expect(await harvest(await opened(copy), `${url}cgi/oai2`)).toMatchObject({
    imported: 1,
    problems: [],
  });
  expect(recordIn(copy, 1)).toMatchObject({ ...metadata, source: "oai:example.org:1" });
  expect(recordIn(copy, 1).official_url).toMatch(new RegExp(`^(?:${SITE_URL}|${url})1/$`));
});
