import type { Archive } from "../../store/archive.ts";
import type { Constants } from "../render/constants.ts";
import type { LateSection, Output, Section } from "../render/outputs.ts";
import { FileSender } from "./sender.ts";
import type { SiteCheck } from "./site-check.ts";
import type { SiteFolder } from "./site-folder.ts";

const OUTPUTS_PER_BATCH = 500;
/** Asking ahead which outputs are due means that the answer is there by the time it is needed. */
const BATCHES_AHEAD = 10;
/** A build that makes fewer files than this is over too soon to need an estimate. */
const FILES_WORTH_PROGRESS = 2000;
/** A page, two exports, an AMF file and about one person's page. Only the estimate uses it. */
const FILES_PER_RECORD = 5;

export interface Plan {
  fingerprint: string;
  /** For the estimate. Unset while documents are being read, which takes longer and has its own. */
  records?: number;
  constants: Constants;
  sections(): (Section | LateSection)[];
}

type Written = ReturnType<SiteFolder["commit"]> & { made: number };

function* inBatches(outputs: Iterable<Output>): Iterable<Output[]> {
  let batch: Output[] = [];
  for (const output of outputs) {
    if (batch.push(output) < OUTPUTS_PER_BATCH) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}

/** One long string crosses to another thread far quicker than many short ones. */
function listed(batch: Output[]): string {
  return batch.map(({ path, key }) => `${path}\0${key()}`).join("\0");
}

/** Makes the outputs that are due. If any of them fails, the folder is left as it was. */
export class SiteWriter {
  private readonly folder = new FileSender();
  private readonly archive: Archive;
  private readonly out: string;

  constructor(archive: Archive, out: string) {
    this.archive = archive;
    this.out = out;
  }

  /**
   * With a check of the site under way, it takes the site to be as the last build left it, and lists only the
   * sections that changed. If the check says otherwise, it starts again and looks at every file.
   */
  async write(plan: Plan, siteCheck?: SiteCheck): Promise<Written> {
    const { root, settings } = this.archive;
    const sections = plan.sections();
    const { due, isAssumed = false } = await this.folder.ask("open", {
      out: this.out,
      root,
      host: settings.host,
      fingerprint: plan.fingerprint,
      sections: sections.map((one) => [one.name, "key" in one ? one.key : ""]),
      assumeUntouched: siteCheck?.isKnownToBeTouched === false,
    })();
    const names = new Set(due);
    const lateKeys = new Map<string, string>();
    const made = await this.make(
      plan.constants,
      lateKeys,
      sections.filter(({ name }) => names.has(name)),
      plan.records && (plan.records * FILES_PER_RECORD * due.length) / sections.length,
      () => isAssumed && siteCheck?.isKnownToBeTouched === true,
    );
    await this.folder.flush();
    if (isAssumed && !(await siteCheck?.isUntouched())) return this.write(plan);
    return { ...(await this.folder.ask("commit", lateKeys)()), made };
  }

  private async make(
    constants: Constants,
    lateKeys: Map<string, string>,
    sections: (Section | LateSection)[],
    estimate: number | undefined,
    isInVain: () => boolean,
  ): Promise<number> {
    const asked: [batch: Output[], due: () => Promise<number[]>][] = [];
    let [seen, made] = [0, 0];
    const makeNext = async (): Promise<void> => {
      const [batch = [], due] = asked.shift() ?? [];
      for (const index of (await due?.()) ?? []) {
        const output = batch[index] as Output;
        await this.folder.write(output.path, await output.make(constants));
        made++;
      }
      seen += batch.length;
      if (!estimate || made <= FILES_WORTH_PROGRESS) return;
      const expected = Math.ceil(Math.max(estimate, seen * 1.05));
      this.archive.reporter.progress("Making files", seen, expected);
    };
    const makeAll = async (): Promise<void> => {
      while (asked.length > 0) await makeNext();
    };
    for (const one of sections) {
      if (isInVain()) return made;
      const section = "planned" in one ? await makeAll().then(one.planned) : one;
      if (section !== one) lateKeys.set(section.name, section.key);
      for (const batch of inBatches(section.outputs(constants))) {
        if (isInVain()) return made;
        const due = this.folder.ask("select", section.name, listed(batch));
        if (asked.push([batch, due]) > BATCHES_AHEAD) await makeNext();
      }
    }
    await makeAll();
    return made;
  }

  close(): Promise<void> {
    return this.folder.close();
  }
}
