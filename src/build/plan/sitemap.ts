import { absoluteUrl, recordUrl } from "../../model/urls.ts";
import { inChunks } from "../render/lists.ts";
import { fixed, type Output } from "../render/outputs.ts";
import { type Location, sitemap } from "../render/sitemap.ts";
import type { Site } from "./site.ts";

const MOST_URLS = 50_000;

export function* planSitemap(site: Site): Iterable<Output> {
  const { settings } = site;
  const pages = ["", "latest/", ...site.views.map(({ name }) => `view/${name}/`), ...site.ownPages];
  const locations = [
    ...pages.map((path): Location => [absoluteUrl(settings, path)]),
    ...site.listed.map(
      (one): Location => [recordUrl(settings, one.eprintid), one.harvestDatestamp],
    ),
  ];
  const parts = inChunks(locations, MOST_URLS);
  const pathOf = (index: number): string =>
    parts.length > 1 ? `sitemap-${index + 1}.xml` : "sitemap.xml";
  for (const [index, part] of parts.entries()) {
    yield sitemap(pathOf(index), ["urlset", "url", part]);
  }
  if (parts.length > 1) {
    const index = parts.map((_, at): Location => [absoluteUrl(settings, pathOf(at))]);
    yield sitemap("sitemap.xml", ["sitemapindex", "sitemap", index]);
  }
  yield fixed(
    "robots.txt",
    `User-agent: *\nAllow: /\n\nSitemap: ${absoluteUrl(settings, "sitemap.xml")}\n`,
  );
}
