import type { Archive } from "../archive/context.ts";
import type { Holding } from "../archive/documents/stored-files.ts";
import type { Problem } from "../model/problem.ts";
import { planAssets } from "./assets.ts";
import { planDepositForm } from "./deposit-form.ts";
import { planHeaders } from "./hosting/headers-file.ts";
import { planLatest } from "./latest.ts";
import { planOai } from "./oai/outputs.ts";
import { withOwnFiles } from "./output/own-files.ts";
import type { Output, Section } from "./output/plan.ts";
import type { Plan } from "./output/writer.ts";
import { planOwnPages, planStaticFiles } from "./own-pages.ts";
import { type PrepareOptions, prepareSite } from "./prepare.ts";
import { recordSections } from "./records/outputs.ts";
import { planRedirects } from "./redirects/outputs.ts";
import { planResourceSync } from "./resourcesync/outputs.ts";
import { planSearchPage } from "./search/page.ts";
import { searchSection } from "./search/shards.ts";
import type { Planner } from "./site.ts";
import { planSitemap } from "./sitemap.ts";
import { personSections, planPeopleIndex } from "./views/people.ts";
import { planViews } from "./views/views.ts";

/** The outputs that gather many records. They are few, and every build lists them. */
const PLANNERS: Planner[] = [
  planViews,
  planPeopleIndex,
  planLatest,
  planSearchPage,
  planRedirects,
  planOai,
  planResourceSync,
  planHeaders,
  planDepositForm,
  planSitemap,
  planAssets,
];

export interface SitePlan extends Plan {
  holdings: Holding[];
  /** The warnings, once the plan has been written. */
  problems(): Problem[];
  /** Stops the reading of documents, which goes on beside the rest of the build. */
  close(): Promise<void>;
}

/** Every output of the site, listed as it is asked for. */
export async function planSite(archive: Archive, options: PrepareOptions): Promise<SitePlan> {
  const { site, theme, fingerprint, problems, holdings } = await prepareSite(archive, options);
  const known = problems.length;
  function* gathering(): Iterable<Output> {
    for (const planner of PLANNERS) yield* planner(site);
  }
  const sections = (): Section[] => {
    // Planners warn anew each time that they run.
    problems.length = known;
    const all: Section[] = [
      ...recordSections(site),
      ...personSections(site),
      { name: "gathering", outputs: gathering },
      searchSection(site),
    ];
    return withOwnFiles(
      [...all.filter(({ after }) => !after), ...all.filter(({ after }) => after)],
      [...planOwnPages(site, theme)],
      planStaticFiles(theme),
    );
  };
  return {
    fingerprint,
    sections,
    holdings,
    records: site.extracts.areRead() ? site.eprints.length : undefined,
    problems: () => [...problems, ...site.extracts.problems],
    close: () => site.extracts.close(),
  };
}
