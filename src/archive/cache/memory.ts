import { cacheBytes, cachedBytes, fromJsonBytes, toJsonBytes } from "../state.ts";
import { digestOfInputs } from "./inputs.ts";

/** Work that is kept from one command to the next, in .eprints/remembered/. */
export class Memory {
  private readonly root: string;
  private readonly fingerprint: string;
  /** Set if nothing that an earlier command left is to be trusted. */
  private readonly written?: Set<string>;

  /** `fingerprint` stands for what all the work depends on, such as the program and the schema. */
  constructor(root: string, fingerprint: string, { clean = false } = {}) {
    this.root = root;
    this.fingerprint = fingerprint;
    this.written = clean ? new Set() : undefined;
  }

  private keyOf(inputs: unknown[]): Buffer {
    return Buffer.from(digestOfInputs([this.fingerprint, ...inputs]));
  }

  recall(name: string, inputs: unknown[]): Buffer | undefined {
    if (this.written && !this.written.has(name)) return undefined;
    const [key, saved] = [this.keyOf(inputs), cachedBytes(this.root, `remembered/${name}`)];
    return saved?.subarray(0, key.length).equals(key) ? saved.subarray(key.length) : undefined;
  }

  keep(name: string, inputs: unknown[], bytes: Buffer): Buffer {
    this.written?.add(name);
    cacheBytes(this.root, `remembered/${name}`, Buffer.concat([this.keyOf(inputs), bytes]));
    return bytes;
  }

  /** Gives what `work` gave earlier with the same inputs, or else runs it. */
  bytes(name: string, inputs: unknown[], work: () => Buffer): Buffer {
    return this.recall(name, inputs) ?? this.keep(name, inputs, work());
  }

  /** The same for a value, which always comes back as JSON would carry it. */
  value<T>(name: string, inputs: unknown[], work: () => T): T {
    const bytes = this.bytes(name, inputs, () => toJsonBytes(work()));
    return fromJsonBytes(bytes);
  }
}
