import { digestOfInputs } from "../../archive/cache/inputs.ts";
import type { Archive } from "../../archive/context.ts";
import type { Census } from "./census.ts";
import { FolderThread } from "./folder-thread.ts";
import { COPY, type Output, type Section } from "./plan.ts";
import type { FolderOptions, SiteFolder } from "./site-folder.ts";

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
  sections(): Section[];
}

type Written = ReturnType<SiteFolder["commit"]> & { made: number };

function* inBatches(section: Section): Iterable<Output[]> {
  let batch: Output[] = [];
  for (const output of section.outputs()) {
    if (batch.push(output) < OUTPUTS_PER_BATCH) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}

function digestOfSection({ name, inputs }: Section): [name: string, inputs: string] {
  return [name, inputs ? digestOfInputs(inputs()) : ""];
}

/** One long string crosses to another thread far quicker than many short ones. */
function listed(batch: Output[]): string {
  return batch
    .map(({ path, inputs, isCopy }) => `${path}\0${isCopy ? COPY : ""}${digestOfInputs(inputs)}`)
    .join("\0");
}

/** Makes the outputs that are due. If any of them fails, the folder is left as it was. */
export class SiteWriter {
  private readonly folder = new FolderThread();
  private readonly archive: Archive;
  private readonly options: Pick<FolderOptions, "out" | "clean">;

  constructor(archive: Archive, options: Pick<FolderOptions, "out" | "clean">) {
    this.archive = archive;
    this.options = options;
  }

  /**
   * With a census under way, it takes the site to be as the last build left it, and lists only the
   * sections that changed. If the census says otherwise, it starts again and looks at every file.
   */
  async write(plan: Plan, census?: Census): Promise<Written> {
    const { root, settings } = this.archive;
    const sections = plan.sections();
    const { due, isAssumed = false } = await this.folder.ask("open", {
      ...this.options,
      root,
      host: settings.host,
      fingerprint: plan.fingerprint,
      sections: sections.map((one) => (one.after ? [one.name, ""] : digestOfSection(one))),
      assumeUntouched: census?.isKnownToBeTouched === false,
    })();
    const names = new Set(due);
    const made = await this.make(
      sections.filter(({ name }) => names.has(name)),
      plan.records && (plan.records * FILES_PER_RECORD * due.length) / sections.length,
      () => isAssumed && census?.isKnownToBeTouched === true,
    );
    await this.folder.flush();
    if (isAssumed && !(await census?.isUntouched())) return this.write(plan);
    const late = sections.filter(({ after }) => after).map(digestOfSection);
    return { ...(await this.folder.ask("commit", new Map(late))()), made };
  }

  private async make(
    sections: Section[],
    estimate: number | undefined,
    isInVain: () => boolean,
  ): Promise<number> {
    const asked: [batch: Output[], due: () => Promise<number[]>][] = [];
    let [seen, made] = [0, 0];
    const makeNext = async (): Promise<void> => {
      const [batch = [], due] = asked.shift() ?? [];
      for (const index of (await due?.()) ?? []) {
        const output = batch[index] as Output;
        await this.folder.write(output.path, await output.make());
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
    for (const section of sections) {
      if (section.after && !isInVain()) await makeAll().then(section.after);
      if (isInVain()) return made;
      for (const batch of inBatches(section)) {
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
