import { AMF, amfXml } from "../../formats/amf.ts";
import { OAI_DC, oaiDcXml } from "../../formats/dublin-core.ts";
import {
  identifyXml,
  metadataFormatsXml,
  OAI_PMH,
  oaiIdentifier,
} from "../../formats/oai-pmh/elements.ts";
import type { Identity, MetadataFormat, StoredRecord } from "../../formats/oai-pmh/store.ts";
import { OPENAIRE, openaireXml } from "../../formats/openaire.ts";
import {
  openTag,
  rootAttributes,
  textElement,
  XML_DECLARATION,
  type XmlVocabulary,
} from "../../formats/xml.ts";
import { isLive, type LiveEprint, type PublicEprint } from "../../model/public.ts";
import type { OaiFormat } from "../../model/settings/harvesting.ts";
import { absoluteUrl } from "../../model/urls.ts";
import type { Constants } from "./constants.ts";
import { defineOutput } from "./outputs.ts";
import type { Range } from "./ranges.ts";

const NAMESPACE = "http://www.openarchives.org/OAI/2.0/static-repository";
const FORMATS: Record<OaiFormat, [XmlVocabulary, (eprint: LiveEprint, site: Constants) => string]> =
  {
    oai_dc: [OAI_DC, oaiDcXml],
    oai_openaire: [OPENAIRE, openaireXml],
    amf: [AMF, amfXml],
  };

export function formatsOf({ settings }: Constants): MetadataFormat[] {
  return settings.oai.formats.map((prefix) => ({ prefix, ...FORMATS[prefix][0] }));
}

function staticRecord(site: Constants, prefix: OaiFormat, eprint: LiveEprint): string {
  const [, write] = FORMATS[prefix];
  const header =
    textElement("oai:identifier", oaiIdentifier(site.settings.oai.archive_id, eprint.eprintid)) +
    textElement("oai:datestamp", eprint.harvestDatestamp.slice(0, 10));
  const metadata = `<oai:metadata>${write(eprint, site)}</oai:metadata>`;
  return `<oai:record><oai:header>${header}</oai:header>\n${metadata}</oai:record>\n`;
}

/** A range's live records, as the static repository holds them. Kept from build to build. */
function staticRecords(site: Constants, prefix: OaiFormat, [number, eprints]: Range): Buffer {
  const write = (range: PublicEprint[]): Buffer =>
    Buffer.from(
      range
        .filter(isLive)
        .map((eprint) => staticRecord(site, prefix, eprint))
        .join(""),
    );
  return site.memo(`oai/${prefix}-${number}`, write, eprints);
}

/** Its metadata is cut from the static records, so that it is rendered once. */
export const chunkFile = defineOutput("chunk", (site, [prefix, range]: [OaiFormat, Range]) => {
  const pieces = staticRecords(site, prefix, range)
    .toString()
    .split(/<\/?oai:metadata>/);
  let at = -1;
  const records = range[1].map((eprint): StoredRecord => {
    if (eprint.live) at += 2;
    return { ...site.sets.headerOf(eprint), metadata: eprint.live ? pieces[at] : undefined };
  });
  return JSON.stringify(records);
});

export const blockFile = defineOutput("block", ({ sets }, eprints: PublicEprint[]) =>
  JSON.stringify(eprints.map((eprint) => sets.headerOf(eprint))),
);

function opening(site: Constants, identity: Identity, live: LiveEprint[], path: string): string {
  const { settings } = site;
  const earliest = live.reduce(
    (first, one) => (one.harvestDatestamp < first ? one.harvestDatestamp : first),
    "9999",
  );
  const url = absoluteUrl(settings, path);
  const gateway = settings.oai.gateway?.replace(/\/*$/, "/");
  // A gateway is followed by the file's address with no scheme, and the colon of a port escaped.
  const behindGateway = url.replace(/^https?:\/\//, "").replace(/^([^/]*):(?=\d+\/)/, "$1%3A");
  const service = {
    baseUrl: gateway ? gateway + behindGateway : url,
    earliest: earliest.slice(0, 10),
    deletedRecord: "no",
    granularity: "YYYY-MM-DD",
  } as const;
  const root = rootAttributes({ namespace: NAMESPACE, schema: `${NAMESPACE}.xsd` });
  return [
    XML_DECLARATION + openTag("Repository", { ...root, "xmlns:oai": OAI_PMH.namespace }),
    identifyXml(identity, service, "oai:"),
    metadataFormatsXml(formatsOf(site), "oai:"),
    "",
  ].join("\n");
}

export const staticRepository = defineOutput(
  "repository",
  function* (site, [identity, chunks]: [Identity, Range[]], path) {
    yield opening(
      site,
      identity,
      chunks.flatMap(([, eprints]) => eprints.filter(isLive)),
      path,
    );
    for (const prefix of site.settings.oai.formats) {
      yield `${openTag("ListRecords", { metadataPrefix: prefix })}\n`;
      for (const chunk of chunks) yield staticRecords(site, prefix, chunk);
      yield "</ListRecords>\n";
    }
    yield "</Repository>\n";
  },
);
