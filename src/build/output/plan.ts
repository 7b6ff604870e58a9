import { digestOf } from "../../archive/state.ts";

export type Chunk = string | Uint8Array;
/** A big file is given in pieces, so that it is never all in memory. */
export type Bytes = Chunk | Iterable<Chunk> | AsyncIterable<Chunk>;

/** One of the archive's files, which the file system may be able to clone. */
export interface Copy {
  /** From the archive's root. */
  copyOf: string;
  sha256: string;
}

export type Content = Bytes | Copy;

/** One file of the site. It is made only if its inputs differ from the last build's. */
export interface Output {
  /** Within the site, with forward slashes. */
  path: string;
  /**
   * All that the content depends on, as plain data, apart from the settings, the schema, the
   * templates and the program, on which every output depends.
   */
  inputs: unknown[];
  make(): Content | Promise<Content>;
  /** Set for a copy of a file, which depends on its inputs alone. */
  isCopy?: boolean;
  /** The archive's own file that it comes from, for messages. */
  source?: string;
}

/** Outputs that are not even listed while the section's inputs are as they were. */
export interface Section {
  /** Names a file in .eprints/. */
  name: string;
  /** Work that must be done before its inputs and outputs are known. Set, it is always listed. */
  after?(): Promise<void>;
  /** All that decides which outputs it has, and all their inputs. Unset, it is always listed. */
  inputs?(): unknown[];
  outputs(): Iterable<Output>;
}

/** Starts the digest of a copy, which no change of program or template makes stale. */
export const COPY = "copy:";

export function generated(path: string, inputs: unknown[], make: Output["make"]): Output {
  return { path, inputs, make };
}

/** An output that is cheap enough to make first and compare after. */
export function fixed(path: string, content: Chunk): Output {
  return { path, inputs: [digestOf(content)], make: () => content };
}
