import { type FileOptions, readEntries } from "../../src/exchange/import/entries.ts";
import { fitToSchema } from "../../src/exchange/import/rejected-values.ts";
import type { Metadata } from "../../src/model/eprint.ts";
import { formatProblem, Refusal } from "../../src/model/problem.ts";
import { loadSchema } from "../../src/store/archive.ts";
import { PROJECT, scratchFile } from "../support/tools.ts";

export const { schema } = loadSchema(PROJECT);

/** A file as `import` reads it: typed records, and every message. */
export async function read(content: string | Uint8Array, options: FileOptions = {}) {
  const { entries, problems } = await readEntries(scratchFile("input", content), schema, options);
  const records = entries.map((entry) => {
    const fitted = fitToSchema(entry.values, schema);
    problems.push(
      ...[...entry.problems, ...fitted.problems].map((one) => ({ ...one, line: entry.line })),
    );
    const { eprint_status: _, rev_number: __, ...record } = fitted.eprint;
    return record as Metadata;
  });
  const messages = problems.map((one) => formatProblem({ ...one, file: "input" })).join("\n");
  return { entries, records, first: records[0] ?? {}, messages };
}

export async function refusalOf(content: string | Uint8Array, options?: FileOptions) {
  const failure = await read(content, options).catch((cause) => cause);
  if (!(failure instanceof Refusal))
    throw new Error(`It was not refused: ${JSON.stringify(failure)}`);
  return failure.problems.map((one) => formatProblem({ ...one, file: "input" })).join("\n");
}

export function workOf(metadata: Metadata) {
  return { eprintid: 42, url: "https://example.org/42/", metadata };
}

/** An invented reply to ListRecords. A record with no `dc` is deleted. */
export function oaiPage(records: { id: number; day?: string; dc?: string }[], token = "") {
  const items = records.map(({ id, day = "2026-02-01", dc }) => {
    const header = `<header${dc ? "" : ' status="deleted"'}><identifier>oai:example.org:${id}</identifier><datestamp>${day}T10:00:00Z</datestamp></header>`;
    const metadata = `<metadata><oai_dc:dc xmlns:oai_dc="urn:a" xmlns:dc="urn:b">${dc}</oai_dc:dc></metadata>`;
    return `<record>${header}${dc ? metadata : ""}</record>\n`;
  });
  return `<?xml version="1.0"?>\n<OAI-PMH><responseDate>2026-06-01T00:00:00Z</responseDate><ListRecords>\n${items.join("")}<resumptionToken>${token}</resumptionToken></ListRecords></OAI-PMH>`;
}

export const ARXIV_FEED = `<feed xmlns="http://www.w3.org/2005/Atom" xmlns:arxiv="http://arxiv.org/schemas/atom">
<entry><id>http://arxiv.org/abs/2101.10000v2</id><title>Bounds for
  $n&lt;2^k$</title><summary>  One
line.
  Another.</summary><published>2021-01-25T10:00:00Z</published>
<author><name>Femke van der Molen</name></author><author><name>Peat Collaboration</name></author>
<arxiv:doi>10.1234/bounds</arxiv:doi><category term="math.CO"/></entry></feed>`;

export const CROSSREF_WORK = {
  status: "ok",
  message: {
    DOI: "10.1234/silt",
    type: "journal-article",
    title: ["Silt &amp; <i>sand</i>"],
    subtitle: ["a survey"],
    author: [
      { given: "Ngozi", family: "Okafor", ORCID: "http://orcid.org/0000-0002-1825-0097" },
      { name: "Peat Study Group" },
    ],
    issued: { "date-parts": [[2020, 5]] },
    "container-title": ["Rivers"],
    abstract:
      "<jats:title>Abstract</jats:title><jats:p>One.</jats:p>\n<jats:p>p &lt; 0.05</jats:p>",
    funder: [{ name: "Tide Fund", award: ["A1", "B2"] }],
    score: 1,
  },
};

export const DATACITE_WORK = {
  data: {
    attributes: {
      doi: "10.5555/cores",
      titles: [{ title: "Peat cores" }],
      creators: [
        { name: "Ruiz, Ana", nameType: "Personal" },
        { name: "Bogs, Fens", nameType: "Organizational" },
      ],
      types: { resourceTypeGeneral: "Dataset" },
      publicationYear: 2019,
      publisher: { name: "Core Store" },
    },
  },
};
