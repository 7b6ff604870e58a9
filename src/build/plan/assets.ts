import { readFileSync } from "node:fs";
import { join } from "node:path";
import { element, emptyElement, textElement, XML_DECLARATION } from "../../formats/xml.ts";
import { shorten } from "../../model/text.ts";
import { walk } from "../../system/folders.ts";
import { PACKAGE_ROOT } from "../../system/program.ts";
import { fixed, type Output } from "../render/outputs.ts";
import { accentColours } from "../render/theme/colours.ts";
import type { Site } from "./site.ts";

function openSearchDescription({ settings }: Site): string {
  const children = [
    textElement("ShortName", shorten(settings.name, 16)),
    textElement("Description", shorten(settings.description ?? settings.name, 1024)),
    textElement("InputEncoding", "UTF-8"),
    emptyElement("Url", { type: "text/html", template: `${settings.url}search/?q={searchTerms}` }),
  ];
  const root = element("OpenSearchDescription", children, {
    xmlns: "http://a9.com/-/spec/opensearch/1.1/",
  });
  return `${XML_DECLARATION}${root}\n`;
}

/** The style sheets, scripts and icon that pages load. */
export function* planAssets(site: Site): Iterable<Output> {
  const { light, dark } = accentColours(site.settings.accent);
  for (const folder of ["theme/assets", "dist/browser"]) {
    for (const { path } of walk(join(PACKAGE_ROOT, folder))) {
      const text = readFileSync(join(PACKAGE_ROOT, folder, path), "utf8");
      const coloured = text
        .replaceAll(accentColours().light, light)
        .replaceAll(accentColours().dark, dark);
      yield fixed(`assets/${path}`, folder === "theme/assets" ? coloured : text);
    }
  }
  yield fixed("opensearch.xml", openSearchDescription(site));
}
