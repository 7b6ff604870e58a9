import { digestOfInputs } from "../archive/cache/inputs.ts";
import { Memory } from "../archive/cache/memory.ts";
import { loadOutlines } from "../archive/cache/records.ts";
import { checkArchive } from "../archive/checks.ts";
import type { Archive } from "../archive/context.ts";
import {
  type Holding,
  holdingsOf,
  pathOnDisk,
  readStoredFile,
} from "../archive/documents/stored-files.ts";
import { Extracts } from "../archive/extraction/extracts.ts";
import { programFingerprint } from "../archive/folders.ts";
import { indexSegments } from "../archive/indexing/segments.ts";
import { publishRecords } from "../archive/published.ts";
import type { RecordListing } from "../archive/record-listing.ts";
import { Authors } from "../model/authors.ts";
import { listPeople } from "../model/directory/candidates.ts";
import type { Eprint } from "../model/eprint.ts";
import { type Problem, refuseIfErrors } from "../model/problem.ts";
import { isLive, publicPerson } from "../model/public.ts";
import { Columns } from "./columns.ts";
import { generated } from "./output/plan.ts";
import { Renderer } from "./render/renderer.ts";
import { loadTheme, pathOfIndex, type Theme } from "./render/theme.ts";
import type { Site } from "./site.ts";
import { viewProblems } from "./views/definitions.ts";

export interface PrepareOptions {
  clean: boolean;
  preview: boolean;
  listing: RecordListing;
}

interface PreparedSite {
  site: Site;
  theme: Theme;
  /** Stands for what every output depends on. */
  fingerprint: string;
  /** Warnings; planners add to them. */
  problems: Problem[];
  /** The stored files that were found in their places. */
  holdings: Holding[];
}

function withBufferAccepted(records: Map<number, Eprint>): Map<number, Eprint> {
  const accepted = (eprint: Eprint): Eprint =>
    eprint.eprint_status === "buffer" ? { ...eprint, eprint_status: "archive" } : eprint;
  return new Map([...records].map(([id, eprint]) => [id, accepted(eprint)]));
}

/** Checks the archive, and turns it into all that the site may know. */
export async function prepareSite(
  archive: Archive,
  { clean, preview, listing }: PrepareOptions,
): Promise<PreparedSite> {
  const { root, settings, schema, schemaSource, reporter } = archive;
  const theme = loadTheme(archive);
  const renderer = new Renderer({ settings, schema, preview }, theme);
  const outlines = loadOutlines(archive, listing);
  const checked = checkArchive(archive, outlines);
  const problems = [
    ...checked.problems,
    ...viewProblems(archive),
    ...theme.problems,
    ...(await renderer.check()),
  ];
  refuseIfErrors(problems);
  const { eprints, problems: ofHistory } = await publishRecords(
    archive,
    preview ? withBufferAccepted(checked.records) : checked.records,
    outlines,
  );
  const live = eprints.filter(isLive);
  const listed = live.filter(({ inViews }) => inViews);
  // A reader who only registered for alerts is not shown, and joins no author's page.
  const members = checked.people.filter(({ unlisted }) => !unlisted);
  const people = members.map((person) => publicPerson(person, schema));
  problems.push(...ofHistory);

  const fingerprint = digestOfInputs([
    programFingerprint(),
    preview,
    settings,
    schemaSource,
    theme.digest,
  ]);
  const memory = new Memory(root, fingerprint, { clean });
  const columns = new Columns(memory, live);
  const holdings = [...checked.records.values()].flatMap(holdingsOf);
  const emailSalt = settings.deposit_form.email_lookup ? settings.url : undefined;
  const listings = await listPeople(members, schema, emailSalt);
  const authors = new Authors(listed, people, columns.nameKeys());
  // Nothing may fail after this, because only the caller stops the reading.
  const extracts = new Extracts(archive, live, { clean, isWholeSite: !preview });
  const site: Site = {
    ...{ settings, schema, schemaSource, reporter, memory, columns },
    ...{ eprints, live, listed, people, listings, authors, extracts },
    preview,
    phrases: theme.phrases,
    ownPages: theme.pages.map(({ path }) => pathOfIndex(path)).filter(Boolean),
    byId: new Map(eprints.map((eprint) => [eprint.eprintid, eprint])),
    contentOf: (id, pos, file) =>
      file.sealed
        ? readStoredFile(archive, id, pos, { ...file })
        : { copyOf: pathOnDisk(id, pos, { ...file }), sha256: file.sha256 },
    index: (searched) =>
      indexSegments(archive, searched, extracts, {
        isKept: true,
        clean,
      }),
    page: (path, template, inputs, present) =>
      generated(path, [template, ...inputs], () => renderer.render(template, path, present())),
    warn: (problem) => void problems.push(problem),
  };
  return { site, theme, fingerprint, problems, holdings };
}
