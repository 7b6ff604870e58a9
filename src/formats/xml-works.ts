import { quote, refuse, warning } from "../model/problem.ts";
import type { Schema } from "../model/schema.ts";
import type { ReadWorks } from "./entry.ts";
import { parseXml } from "./xml-tree.ts";

/** arXiv's feed, or a response or static repository of OAI-PMH. */
export async function readXmlWorks(text: string, schema: Schema): Promise<ReadWorks> {
  if (/^\s*(?:<!doctype html|<html)/i.test(text)) {
    refuse(
      "wrong-format",
      "This is a web page, not a file of records.",
      "Look on the page for a link to export them.",
    );
  }
  const root = parseXml(text);
  if (root.name === "feed" && text.includes("arxiv.org")) {
    const { readArxivFeed } = await import("./registries/arxiv.ts");
    return { entries: readArxivFeed(root, schema), problems: [] };
  }
  if (root.name !== "OAI-PMH" && root.name !== "Repository") {
    refuse(
      "wrong-format",
      `This is XML that starts with ${quote(root.name)}, which is not a format that can be imported.`,
      "The XML that can be is from EPrints, arXiv or OAI-PMH.",
    );
  }
  const { readOaiResponse, refuseOaiFault } = await import("./oai-pmh/read.ts");
  const { entries, fault, resumptionToken } = readOaiResponse(root, schema);
  if (fault) refuseOaiFault(fault);
  const partial = warning(
    "partial-list",
    "This is one page of a longer list.",
    "`eprints harvest URL` fetches every page.",
  );
  return { entries, problems: resumptionToken ? [partial] : [] };
}
