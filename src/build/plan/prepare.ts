import { Authors } from "../../model/authors.ts";
import { listPeople } from "../../model/directory/candidates.ts";
import { type Problem, refuseIfErrors } from "../../model/problem.ts";
import { isLive, publicPerson } from "../../model/public.ts";
import type { Archive } from "../../store/archive.ts";
import { keyOf } from "../../store/cache/keys.ts";
import { memo } from "../../store/cache/memo.ts";
import { loadOutlines } from "../../store/cache/records.ts";
import { checkArchive } from "../../store/checks.ts";
import { type Holding, holdingsOf } from "../../store/documents/stored-files.ts";
import { publishRecords } from "../../store/published.ts";
import type { RecordListing } from "../../store/record-listing.ts";
import { programFingerprint } from "../../system/program.ts";
import { Columns } from "../render/columns.ts";
import type { Constants } from "../render/constants.ts";
import { Sets } from "../render/oai-sets.ts";
import type { Section } from "../render/outputs.ts";
import { loadOwnConfig } from "../render/theme/own-config.ts";
import { Renderer } from "../render/theme/renderer.ts";
import { loadTheme, pathOfIndex } from "../render/theme/theme.ts";
import { viewProblems, viewsOf } from "../render/views.ts";
import type { Plan } from "../write/writer.ts";
import { startReading, withoutReading } from "./documents.ts";
import { sectionsOf } from "./planners.ts";
import { withBufferAccepted, withoutHarvesting } from "./preview.ts";
import type { Site } from "./site.ts";

export interface PlanOptions {
  purpose: "site" | "preview" | "check";
  listing?: RecordListing;
  moreSections?(site: Site): Section[];
}

export interface SitePlan extends Plan {
  /** What was found in the archive's files before any planning. */
  found: Problem[];
  /** Whether the archive has templates or code of its own, which may fail as pages are made. */
  isCustomised: boolean;
  /** The stored files that were found in their places. */
  holdings: Holding[];
  /** All the warnings, once the plan has been written. */
  problems(): Problem[];
  /** Stops the reading of documents. */
  close(): Promise<void>;
}

/** Checks the archive, turns it into all that the site may know, and plans the site from that. */
export async function planSite(archive: Archive, options: PlanOptions): Promise<SitePlan> {
  const { root, schema, schemaSource } = archive;
  const preview = options.purpose === "preview";
  const settings = preview ? withoutHarvesting(archive.settings) : archive.settings;
  const theme = loadTheme(archive);
  const config = await loadOwnConfig(root);
  const renderer = new Renderer({ settings, schema, preview }, theme, config);
  const sets = new Sets(settings.oai.sets, schema);
  const outlines = loadOutlines(archive, options.listing);
  const checked = checkArchive(archive, outlines);
  const found = [
    ...checked.problems,
    ...viewProblems(archive),
    ...sets.problems,
    ...theme.problems,
    ...(await renderer.check()),
  ];
  refuseIfErrors(found);
  const records = preview ? withBufferAccepted(checked.records) : checked.records;
  const { eprints, problems: ofHistory } = await publishRecords(archive, { ...outlines, records });
  const live = eprints.filter(isLive);
  const listed = live.filter(({ inViews }) => inViews);
  // A reader who only registered for alerts is not shown, and joins no author's page.
  const members = checked.people.filter(({ unlisted }) => !unlisted);
  const emailSalt = settings.deposit_form.email_lookup ? settings.url : undefined;
  const listings = await listPeople(members, schema, emailSalt);

  const ofData = keyOf([JSON.stringify(settings), JSON.stringify(schemaSource), theme.phrases]);
  const fingerprint = keyOf([
    programFingerprint(),
    preview,
    ofData,
    theme.digest,
    await renderer.ownKey(),
  ]);
  const remember = <Given, Result>(
    slot: string,
    work: (data: Given) => Result,
    data: Given,
  ): Result => memo(root, slot, () => work(data), ofData + keyOf(data));
  const columns = new Columns(remember, live);
  const people = members.map((person) => publicPerson(person, schema));
  const authors = new Authors(listed, people, columns.nameKeys());
  const { phrases } = theme;
  const views = viewsOf({ settings, schema, phrases });
  // Nothing may fail after this, because only the caller stops the reading.
  const reading =
    options.purpose === "check" ? withoutReading(archive) : startReading(archive, live, !preview);
  const constants: Constants = {
    ...{ settings, schema, schemaSource, phrases, views, sets, columns },
    recordFiles: config.recordFiles,
    files: reading.files,
    memo: remember,
    render: (...page) => renderer.render(...page),
  };
  let warnings: Problem[] = [];
  const site: Site = {
    ...{ ...constants, eprints, live, listed, theme, listings, authors },
    byId: new Map(eprints.map((eprint) => [eprint.eprintid, eprint])),
    ownPages: theme.pages.map(({ path }) => pathOfIndex(path)).filter(Boolean),
    documents: reading.documents,
    warn: (problem) => void warnings.push(problem),
  };
  return {
    ...{ constants, fingerprint, found },
    isCustomised: config.key !== "" || [...theme.templates.values()].some(({ file }) => file),
    holdings: [...checked.records.values()].flatMap(holdingsOf),
    records: reading.documents.areRead() ? eprints.length : undefined,
    sections() {
      // Planners warn anew each time that they run.
      warnings = [];
      return sectionsOf(site, preview, options.moreSections?.(site));
    },
    problems: () => [...found, ...ofHistory, ...reading.problems(), ...warnings],
    close: reading.close,
  };
}
