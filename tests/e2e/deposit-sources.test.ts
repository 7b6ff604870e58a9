import { expect, test } from "vitest";
import { readDraft } from "../../src/exchange/import/drafts.ts";
import { lookUpArxiv, lookUpDoi } from "../../src/exchange/look-up.ts";
import { doiOnPage } from "../../src/extract/printed-doi.ts";
import { ARXIV_FEED, CROSSREF_WORK, DATACITE_WORK } from "../formats/support.ts";
import { TestArchive } from "../support/archive.ts";
import { pdfWith } from "../support/pdf.ts";
import { opened, type Reply, recordIn, replayServer } from "../support/replay.ts";
import { scratchFile } from "../support/tools.ts";

async function archiveWithSources(more = "") {
  const [archive, server] = [await TestArchive.create(), await replayServer()];
  archive.append("eprints.yaml", server.settings + more);
  archive.commitAll();
  return { archive, server };
}

test("a PDF's DOI is offered, --doi fills in the details, and a second deposit is warned of", async () => {
  const { archive, server } = await archiveWithSources();
  const pdf = scratchFile("paper.pdf", pdfWith("Silt", "https://doi.org/10.1234/silt."));
  expect(await archive.refusal("deposit", pdf)).toContain("The PDF gives the DOI 10.1234/silt.\n");
  expect(server.requests).toEqual([]);

  server.queue([429, { "retry-after": "0" }], JSON.stringify(CROSSREF_WORK));
  await archive.json(
    "deposit",
    pdf,
    "--doi",
    "doi:10.1234/silt",
    "--date",
    "2021",
    "--creator",
    "Ruiz, Ana",
    "--set",
    "creators.0.id=pru1",
  );
  expect(server.requests).toEqual(["/cr/works/10.1234/silt", "/cr/works/10.1234/silt"]);
  expect(recordIn(archive, 1)).toMatchObject({
    title: "Silt & sand: a survey",
    date: "2021",
    creators: [{ family: "Ruiz", given: "Ana", id: "pru1" }],
    documents: [{ main: "paper.pdf" }],
  });

  const bib = scratchFile("one.bib", "@article{a, title = {Other}, doi = {10.1234/SILT}}");
  const { stderr } = await archive.run("deposit", pdf, "--from", bib, "--dry-run");
  expect(stderr).toContain("Record 1 has the same DOI");
  expect(stderr).toContain('Record 1 already holds the same file as "paper.pdf"');

  server.queue(ARXIV_FEED.replace("10.1234/bounds", "10.1234/silt"));
  const { problems } = await archive.json("version", "1", "--arxiv", "2101.10000");
  expect(server.requests).toEqual(["/query?id_list=2101.10000"]);
  expect(recordIn(archive, 2)).toMatchObject({ title: "Bounds for $n<2^k$", succeeds: 1 });
  expect(JSON.stringify(problems)).not.toContain("duplicate");
});

test("DataCite is asked after Crossref, and each failure says what it was", async () => {
  const { archive, server } = await archiveWithSources();
  const open = await opened(archive);
  server.queue([404], JSON.stringify(DATACITE_WORK));
  expect((await lookUpDoi(open, "10.5555/a#b")).values.title).toBe("Peat cores");
  expect(server.requests).toEqual(["/cr/works/10.5555/a%23b", "/dc/dois/10.5555/a%23b"]);
  const failures: [Reply[], string][] = [
    [[], "not found at Crossref or DataCite"],
    [[""], "reply is empty"],
    [["<html>Sign in"], "not valid JSON"],
    [[[500]], "answered 500"],
    [[[429, { "retry-after": "3600" }]], "Try again in 60 minutes"],
    [Array(4).fill([503, { "retry-after": "0" }]), "it is busy"],
  ];
  for (const [replies, cause] of failures) {
    server.queue(...replies);
    await expect(lookUpDoi(open, "10.1234/silt")).rejects.toThrow(cause);
  }
  server.queue('<feed xmlns="http://arxiv.org/"></feed>');
  await expect(lookUpArxiv(open, "2101.10000")).rejects.toThrow("not found at arXiv");
  await expect(lookUpDoi(open, "silt")).rejects.toThrow("is not a DOI");
});

test("a silent server is given up on", async () => {
  const { archive, server } = await archiveWithSources("  timeout: 0.2\n");
  server.queue("silence");
  await expect(lookUpArxiv(await opened(archive), "2101.10000")).rejects.toThrow(
    "did not answer within 0.2 seconds",
  );
});

test("--from takes one record in any format, whatever the file is called", async () => {
  const open = await opened(await TestArchive.create());
  for (const content of [
    "title: Silt\n",
    "TY  - BOOK\nTI  - Silt\nER  - \n",
    "Title,Year\nSilt: a survey,2020\n",
    '{"type": "book", "title": "Silt"}',
    "@book{a, title = {Silt: a survey}}",
  ]) {
    expect((await readDraft(open, scratchFile("details", content))).fields.title).toMatch(/^Silt/);
  }
  await expect(readDraft(open, scratchFile("two", "title\nSilt\nPeat\n"))).rejects.toThrow(
    "holds 2 records",
  );
  await expect(readDraft(open, scratchFile("bad", "title: Silt: a survey\n"))).rejects.toThrow(
    "in quotes",
  );
});

test.each([
  ["DOI: 10.1234/a(1)2.", "10.1234/a(1)2"],
  ["(doi:10.1234/a).", "10.1234/a"],
  ["Silt\nReferences\ndoi:10.1234/cited", undefined],
])("the page %j gives the DOI %s", (text, doi) => {
  expect(doiOnPage(text)).toBe(doi);
});
