import { oaiIdentifier } from "../../formats/oai-pmh/elements.ts";
import type { Identity } from "../../formats/oai-pmh/store.ts";
import { element, rootAttributes, textElement } from "../../formats/xml.ts";
import { isWebUrl } from "../../model/identifiers.ts";
import { absoluteUrl } from "../../model/urls.ts";
import type { Site } from "./site.ts";

function description(name: string, namespace: string, children: string[]): string {
  return element(name, children, rootAttributes({ namespace, schema: `${namespace}.xsd` }));
}

function policies({ settings, ownPages }: Site): string {
  const page = ownPages.find((path) => /^policies(?:\/|\.html)$/.test(path));
  const stated = settings.oai.policies ?? {};
  const policy = (name: string, given: string | undefined, fallback?: string): string => {
    const isLink = given !== undefined && isWebUrl(given);
    const url = isLink ? given : page && absoluteUrl(settings, page);
    const text = isLink ? undefined : (given ?? fallback);
    return url || text ? element(name, [textElement("URL", url), textElement("text", text)]) : "";
  };
  // These two are mandatory.
  const unstated = page ? undefined : `None is stated. Ask ${settings.admin_email}.`;
  return description("eprints", "http://www.openarchives.org/OAI/1.1/eprints", [
    policy("content", stated.content, settings.description),
    policy("metadataPolicy", stated.metadata, unstated),
    policy("dataPolicy", stated.data, unstated),
    policy("submissionPolicy", stated.submission),
  ]);
}

/** What Identify says of the archive, through either the protocol or the static repository. */
export function identityOf(site: Site): Identity {
  const { name, admin_email, oai } = site.settings;
  const scheme = description(
    "oai-identifier",
    "http://www.openarchives.org/OAI/2.0/oai-identifier",
    [
      textElement("scheme", "oai"),
      textElement("repositoryIdentifier", oai.archive_id),
      textElement("delimiter", ":"),
      textElement("sampleIdentifier", oaiIdentifier(oai.archive_id, site.live[0]?.eprintid ?? 1)),
    ],
  );
  return { name, adminEmail: admin_email, descriptions: [scheme, policies(site)] };
}
