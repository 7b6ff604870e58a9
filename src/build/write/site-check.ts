import { availableParallelism } from "node:os";
import { Thread } from "../../system/threads/thread.ts";
import { Manifest } from "./manifest.ts";

const FILES_WORTH_A_THREAD = 10_000;
const MOST_THREADS = 3;

// The places in the numbers that the threads share.
const NEXT = 0;
const CONFIRMED = 1;
const TOUCHED = 2;

interface Job {
  root: string;
  out: string;
  shared: Int32Array;
}

/** Checks whichever section is next, until none is left or one has been touched. */
export function takeTurns({ root, out, shared }: Job, manifest = Manifest.load(root, out)): void {
  const names = [...manifest.sections.keys()];
  while (!Atomics.load(shared, TOUCHED)) {
    const name = names[Atomics.add(shared, NEXT, 1)];
    if (name === undefined) return;
    Atomics.add(shared, manifest.isUntouched(name) ? CONFIRMED : TOUCHED, 1);
  }
}

/** Finds out, on other threads while this one reads the archive, if a site is as it was left. */
export class SiteCheck {
  /** The site's stamp sum when it was left. */
  readonly expected: string;
  private readonly job: Job;
  private readonly manifest: Manifest;
  private readonly threads: Thread<{ takeTurns: typeof takeTurns }>[] = [];
  private readonly exits: Promise<unknown>[] = [];

  constructor(root: string, out: string) {
    this.manifest = Manifest.load(root, out);
    this.expected = this.manifest.stampSum;
    this.job = { root, out, shared: new Int32Array(new SharedArrayBuffer(12)) };
    // These come first, because a build stages its files in one of them.
    if (!this.manifest.areCommonFoldersUntouched()) Atomics.store(this.job.shared, TOUCHED, 1);
    const wanted = this.isKnownToBeTouched
      ? 0
      : Math.floor(this.manifest.files / FILES_WORTH_A_THREAD);
    if (wanted === 0) takeTurns(this.job, this.manifest);
    while (this.threads.length < Math.min(wanted, availableParallelism() - 1, MOST_THREADS)) {
      const thread = new Thread<{ takeTurns: typeof takeTurns }>(import.meta.url);
      this.threads.push(thread);
      // A thread that fails leaves its section unconfirmed.
      this.exits.push(thread.callOnce("takeTurns", this.job).catch(() => {}));
    }
  }

  get isKnownToBeTouched(): boolean {
    return Atomics.load(this.job.shared, TOUCHED) > 0;
  }

  /** Helps with what is left to check. */
  async isUntouched(): Promise<boolean> {
    takeTurns(this.job, this.manifest);
    await Promise.all(this.exits);
    return (
      !this.isKnownToBeTouched &&
      Atomics.load(this.job.shared, CONFIRMED) === this.manifest.sections.size
    );
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map((thread) => thread.close()));
  }
}
