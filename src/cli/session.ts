import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { parseTime } from "../model/dates.ts";
import type { Archive, OpenOptions } from "../store/archive.ts";
import type { Reporter } from "../system/reporter.ts";
import { TerminalReporter } from "./terminal/reporter.ts";
import { UsageError } from "./usage.ts";

export interface GlobalFlags {
  C?: string;
  json?: boolean;
  now?: string;
}

/** What the three global options mean for a command. */
export class Session implements OpenOptions {
  readonly folder: string;
  readonly json: boolean;
  readonly now: () => Date;
  readonly reporter: Reporter = new TerminalReporter();

  constructor(flags: GlobalFlags) {
    this.folder = resolve(flags.C ?? ".");
    this.json = flags.json ?? false;
    const fixed = flags.now === undefined ? undefined : parseTime(flags.now);
    if (flags.now !== undefined && !(fixed && fixed >= "1970" && fixed < "2100")) {
      throw new UsageError(
        `--now takes a time from 1970 to 2099, such as 2026-03-04T10:00:00Z, not "${flags.now}".`,
      );
    }
    this.now = () => (fixed ? new Date(fixed) : new Date());
  }

  async open(): Promise<Archive> {
    const { loadArchive } = await import("../store/archive.ts");
    return loadArchive(this.folder, this);
  }

  /** Whether there is someone to ask. */
  get isInteractive(): boolean {
    return Boolean(process.stdin.isTTY && process.stderr.isTTY) && !this.json;
  }

  /** A file to read. As with git, -C says where to look; failing that, the shell's folder does. */
  input(path: string): string {
    // An unset shell variable would resolve to the folder itself, and deposit the whole archive.
    if (path === "") return path;
    const within = resolve(this.folder, path);
    return within !== resolve(path) && existsSync(within) ? within : path;
  }

  /** A file or folder to write. */
  output(path: string): string {
    return resolve(this.folder, path);
  }
}
