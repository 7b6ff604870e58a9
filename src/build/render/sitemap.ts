import { element, textElement, XML_DECLARATION } from "../../formats/xml.ts";
import { defineOutput } from "./outputs.ts";

const NAMESPACE = { xmlns: "http://www.sitemaps.org/schemas/sitemap/0.9" };

export type Location = [url: string, lastmod?: string];

export const sitemap = defineOutput(
  "sitemap",
  (_, [root, item, locations]: [string, string, Location[]]) => {
    const items = locations.map(
      ([url, lastmod]) =>
        `<${item}>${textElement("loc", url)}${textElement("lastmod", lastmod)}</${item}>`,
    );
    return `${XML_DECLARATION}${element(root, items, NAMESPACE)}\n`;
  },
);
