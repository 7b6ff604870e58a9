import { join, resolve } from "node:path";
import { isLockInherited } from "../archive/committing/lock.ts";
import { withLock } from "../archive/committing/transaction.ts";
import type { Archive } from "../archive/context.ts";
import { isWithin, realPathOf } from "../archive/folders.ts";
import { findRepository } from "../archive/git.ts";
import { changeTimes } from "../archive/history.ts";
import {
  highestIdOnDisk,
  listRecords,
  listRecordsOnThread,
  type RecordListing,
} from "../archive/record-listing.ts";
import { statePath } from "../archive/state.ts";
import { type Problem, refuse } from "../model/problem.ts";
import { Census } from "./output/census.ts";
import { claimFolder } from "./output/folder.ts";
import type { WriteCounts } from "./output/site-folder.ts";
import { SiteWriter } from "./output/writer.ts";
import type { SitePlan } from "./planners.ts";
import { circumstancesOf, LastBuild } from "./unchanged.ts";

export interface BuildOptions {
  /** The folder to write; site/ in the archive unless given. */
  out?: string;
  /** Make every file anew, trusting nothing from earlier builds. */
  clean?: boolean;
  /** Include the buffer, mark every page, and write to .eprints/preview/ unless `out` is given. */
  preview?: boolean;
}

export interface BuildResult extends WriteCounts {
  out: string;
  /** How many files had to be rendered or copied, whether or not they then differed. */
  made: number;
  problems: Problem[];
}

/** From about this many records, listing them takes as long as loading the planners and Eleventy. */
const RECORDS_WORTH_A_THREAD = 8000;

/** Lists the records, and meanwhile gets ready for a build that will have work to do. */
async function listAndWarmUp({ root }: Archive): Promise<RecordListing> {
  if (highestIdOnDisk(root) < RECORDS_WORTH_A_THREAD) return listRecords(root);
  const [listing] = await Promise.all([
    listRecordsOnThread(root),
    // This fills a cache, which a shallow clone does not have.
    findRepository(root).then((found) => (found?.isShallow ? undefined : changeTimes(root, found))),
    import("./planners.ts"),
    import("./render/renderer.ts").then(({ loadEleventy }) => loadEleventy()),
  ]);
  return listing;
}

async function bringUpToDate(
  archive: Archive,
  options: Required<BuildOptions>,
): Promise<BuildResult> {
  const { root } = archive;
  const { out, clean, preview } = options;
  const hasEarlierBuild = claimFolder(root, out) && !clean;
  const last = new LastBuild(root, out, await circumstancesOf(archive, preview));
  const listedEarly =
    hasEarlierBuild && last.mayBeCurrent ? undefined : await listAndWarmUp(archive);
  const census = hasEarlierBuild ? new Census(root, out) : undefined;
  let writer: SiteWriter | undefined;
  let plan: SitePlan | undefined;
  try {
    const listing = listedEarly ?? listRecords(root);
    last.noteSources(listing);
    const same = census && (await last.ifStillCurrent(census));
    if (same)
      return {
        out,
        written: 0,
        removed: 0,
        unchanged: same.files,
        made: 0,
        problems: same.problems,
      };

    writer = new SiteWriter(archive, { out, clean });
    const { planSite } = await import("./planners.ts");
    plan = await planSite(archive, { clean, preview, listing });
    const { problems: ofHost, tally, ...counts } = await writer.write(plan, census);
    const problems = [...plan.problems(), ...ofHost];
    last.save({
      files: counts.written + counts.unchanged,
      problems,
      tally,
      holdings: plan.holdings,
    });
    return { out, ...counts, problems };
  } finally {
    await Promise.all([plan?.close(), writer?.close(), census?.close()]);
  }
}

export function build(archive: Archive, options: BuildOptions = {}): Promise<BuildResult> {
  const { root } = archive;
  const { clean = false, preview = false } = options;
  const published = join(root, "site");
  const out = options.out ? resolve(options.out) : preview ? statePath(root, "preview") : published;
  const run = async (): Promise<BuildResult> => {
    if (preview && isWithin(realPathOf(published), realPathOf(out))) {
      refuse(
        "A preview holds unreviewed records, so it is never built into site/.",
        "Name another folder with --out.",
      );
    }
    return bringUpToDate(archive, { out, clean, preview });
  };
  // A post-commit hook may build, under the lock of the command that ran it.
  return isLockInherited(root) ? run() : withLock(archive, run);
}
