import { bibtexEntry } from "../../formats/bibtex.ts";
import { isLive, type LiveEprint, type PublicEprint } from "../../model/public.ts";
import { filePath, recordPath } from "../../model/urls.ts";
import { generated, type Output, type Section } from "../output/plan.ts";
import { byIdRange } from "../ranges.ts";
import { planSearchText } from "../search/shards.ts";
import type { Site } from "../site.ts";
import { planAmf } from "./amf.ts";
import { cslFile } from "./csl-file.ts";
import { presentRecord, presentTombstone } from "./page.ts";
import { pageInputs } from "./page-inputs.ts";
import { exportPath, thumbnailPath, workOf } from "./paths.ts";
import { planLinkSet } from "./signposting.ts";

const IDS_PER_SECTION = 1000;

function* planDocuments(site: Site, { eprintid, documents }: LiveEprint): Iterable<Output> {
  for (const { pos, files } of documents) {
    for (const file of files) {
      const path = filePath(site.settings, eprintid, pos, file.filename);
      yield {
        path,
        inputs: [file.sha256],
        isCopy: true,
        make: () => site.contentOf(eprintid, pos, file),
      };
    }
    const [main] = files;
    if (main && site.extracts.thumbnailSize(main)) {
      yield generated(thumbnailPath(site, eprintid, pos), [main.sha256], () =>
        site.extracts.thumbnail(main),
      );
    }
  }
}

/** A record's page, with its files and exports, or its tombstone. */
function* planRecord(site: Site, eprint: PublicEprint): Iterable<Output> {
  const { eprintid } = eprint;
  const page = `${recordPath(site.settings, eprintid)}index.html`;
  const inputs = pageInputs(site, eprint);
  if (!eprint.live) {
    yield site.page(page, "tombstone.njk", inputs, () => presentTombstone(site, eprint));
    return;
  }
  yield site.page(page, "record.njk", inputs, () => presentRecord(site, eprint));
  yield generated(exportPath(site, eprintid, "bib"), [eprint], () =>
    bibtexEntry(workOf(site, eprint), site.schema),
  );
  yield generated(exportPath(site, eprintid, "json"), [eprint], () => cslFile(site, eprint));
  yield* planDocuments(site, eprint);
  yield* planSearchText(site, eprint);
  yield* planAmf(site, eprint);
  yield* planLinkSet(site, eprint);
}

/** The files that belong to one record each. */
export function recordSections(site: Site): Section[] {
  const { extracts } = site;
  return byIdRange(site.eprints, IDS_PER_SECTION).map(([number, eprints]) => {
    const live = eprints.filter(isLive);
    return {
      name: `records-${number}`,
      after: extracts.areRead(live) ? undefined : () => extracts.whenRead(live),
      inputs() {
        const inputs: unknown[] = [];
        for (const eprint of eprints) {
          for (const input of pageInputs(site, eprint)) inputs.push(input);
          if (eprint.live) inputs.push(extracts.fullTextLength(eprint));
        }
        return inputs;
      },
      *outputs() {
        for (const eprint of eprints) yield* planRecord(site, eprint);
      },
    };
  });
}
