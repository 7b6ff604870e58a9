import { type ResourceLimits, Worker } from "node:worker_threads";
import { buffersIn, type Call, errorOf, type Reply } from "./messages.ts";

type Functions<Module> = {
  [Name in keyof Module]: Module[Name] extends (...args: infer Args) => infer Result
    ? { args: Args; result: Awaited<Result> }
    : never;
};

/** The thread ended before it answered. `cause` is Node's reason, if it gave one. */
export class ThreadLost extends Error {
  override readonly name: string = "ThreadLost";
}

/**
 * Runs the functions that a module exports on another thread, one call after another. Arguments and
 * results are copied, but an `ArrayBuffer` near the top of one is moved.
 */
export class Thread<Module> {
  private readonly worker: Worker;
  private readonly waiting: { resolve(result: never): void; reject(cause: Error): void }[] = [];
  private lost?: ThreadLost;

  /** `module` is the URL of its compiled file. */
  constructor(module: string, resourceLimits?: ResourceLimits) {
    this.worker = new Worker(new URL("./entry.js", import.meta.url), {
      workerData: module,
      execArgv: [],
      resourceLimits,
    });
    this.worker.on("message", ({ result, failure }: Reply) => {
      const caller = this.waiting.shift();
      if (failure) caller?.reject(errorOf(failure));
      else caller?.resolve(result as never);
    });
    this.worker.on("error", (cause) => this.lose(new ThreadLost(cause.message, { cause })));
    this.worker.on("exit", () => this.lose(new ThreadLost("A thread ended early.")));
  }

  get isLost(): boolean {
    return this.lost !== undefined;
  }

  private lose(reason: ThreadLost): void {
    this.lost ??= reason;
    for (const { reject } of this.waiting.splice(0)) reject(this.lost);
  }

  call<Name extends keyof Module & string>(
    name: Name,
    ...args: Functions<Module>[Name]["args"]
  ): Promise<Functions<Module>[Name]["result"]> {
    if (this.lost) return Promise.reject(this.lost);
    return new Promise((resolve, reject) => {
      this.worker.postMessage({ name, args } satisfies Call, buffersIn(args));
      this.waiting.push({ resolve, reject });
    });
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }

  /** Makes one call, and ends the thread. */
  callOnce<Name extends keyof Module & string>(
    name: Name,
    ...args: Functions<Module>[Name]["args"]
  ): Promise<Functions<Module>[Name]["result"]> {
    return this.call(name, ...args).finally(() => this.close());
  }
}
