import { createHash } from "node:crypto";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { readLedger } from "../../src/exchange/acis/ledger.ts";
import { loadHarvestState } from "../../src/exchange/harvest/state.ts";
import { loadRounds } from "../../src/store/alert-rounds.ts";
import { loadArchive } from "../../src/store/archive.ts";
import { loadPeople } from "../../src/store/people.ts";
import { TestArchive } from "../support/archive.ts";
import { runCli } from "../support/command.ts";
import { expectSound } from "../support/soundness.ts";
import { PROJECT, scratchFolder } from "../support/tools.ts";

const FROZEN = join(PROJECT, "tests/fixtures/format-1");
let archive: TestArchive;

beforeAll(() => {
  archive = new TestArchive(scratchFolder());
  cpSync(join(FROZEN, "archive"), archive.root, { recursive: true });
  archive.git("init");
  archive.commitAll("2026-04-01T00:00:00Z");
});

it("is as it was frozen", () => {
  const files = JSON.stringify(new TestArchive(FROZEN).checksums("archive"));
  expect(createHash("sha256").update(files).digest("hex")).toBe(
    "766434bfd4a8350f1c398ba879c3276a24edb864eb3d5c47ade175d00f9f818a",
  );
});

it("reads every kind of stored thing", async () => {
  const records = await expectSound(archive);
  expect([...records.values()].map((one) => `${one.eprintid} ${one.eprint_status}`).join()).toBe(
    "1 archive,2 archive,3 archive,4 archive,5 deletion,6 inbox,7 buffer,8 inbox,105 archive",
  );
  expect(records.get(1)).toMatchObject({
    funders: [{ grant: "007" }],
    latitude: 51.5,
    refereed: true,
  });
  expect(records.get(3)).toMatchObject({
    commentary: 1,
    related_record: 2,
    removal_request: { userid: "nokafor" },
  });
  const { people } = loadPeople(await loadArchive(archive.root));
  expect(people).toMatchObject([
    {
      key: "aruiz",
      unlisted: true,
      subscriptions: [{ query: "peat", every: "monthly", round: 1 }],
    },
    { key: "nokafor", role: "admin", subscriptions: [{ query: "silt type:article" }] },
  ]);
  expect(loadRounds(archive.root)).toMatchObject([{ number: 1 }]);
  expect(loadHarvestState(archive.root, "https://example.org/other/oai2", "geology").from).toBe(
    "2026-03-20",
  );
  const acis = "https://example.org/acis/meta/update frozen amf/*.amf.xml";
  expect([...readLedger(archive.root, acis)]).toEqual([[1, "?"]]);
});

it("builds all that is public, at the same addresses, and nothing else", async () => {
  const env = { EPRINTS_AGE_IDENTITY: join(FROZEN, "identity.txt") };
  const { status, stderr } = await runCli(
    archive.root,
    ["build", "--now", "2027-06-01T00:00:00Z"],
    { env },
  );
  expect(status, stderr).toBe(0);
  const pages = {
    "1/index.html": "North bank",
    "1/ep00000001.bib": "Peat Study Group",
    "1/ep00000001.json": "林",
    "1/0/silt.pdf": "mudflats",
    "1/1/data/depths.csv": "north;4\r\n",
    "1/1/why? é.txt": "Invented notes",
    "2/0/v2.txt": "second version",
    "3/index.html": 'href="/frozen/2/"',
    "4/0/peat.pdf": "sphagnum",
    "5/index.html": "Table 2 was wrong.",
    "8/index.html": "<html",
    "105/index.html": "van der Molen",
    "about/index.html": "is invented",
    "humans.txt": "static file",
    "view/subjects/QE.html": 'class="frozen"',
    "view/year/1987.html": "Peat cores",
    "view/people/okafor-ngozi.html": "Silt transport",
    "view/field_site/index.html": "North bank",
    "amf/1.amf.xml": "Okafor",
    "oai/static.xml": "oai:example.org:105",
    "feed.xml": "Peat cores",
    "sitemap.xml": "https://example.org/frozen/4/",
  };
  for (const [path, text] of Object.entries(pages))
    expect(archive.read(`site/${path}`), path).toContain(text);
  const hidden =
    "sundew bladderwort butterwort duckweed hornwort stonewort pondweed quillwort objects. ngozi@ Ruiz";
  expect(hidden.split(" ").flatMap((word) => archive.siteFilesWith(word))).toEqual([]);
});

it("refuses an archive in a newer format, and says to upgrade", async () => {
  const newer = archive.copy();
  newer.write(
    "eprints.yaml",
    `${newer.read("eprints.yaml").replace("format: 1", "format: 2")}novelty: 1\n`,
  );
  const said = await newer.refusal("deposit", "--title", "Too new");
  expect(said).toMatch(/format 2.*\n.*Upgrade/);
  expect(said).not.toContain("novelty");
});
