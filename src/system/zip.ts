import { statSync } from "node:fs";
import type { Readable } from "node:stream";
import { promisify } from "node:util";
import { crc32 } from "node:zlib";
import yauzl from "yauzl";
import { error, messageOf, quote, Refusal, refuse } from "../model/problem.ts";
import { isLitter } from "./folders.ts";

export interface ZipEntry {
  name: string;
  size: number;
  open(): Promise<AsyncIterable<Uint8Array>>;
}

export interface ZipLimits {
  entries: number;
  /** A zip may always grow to this size; beyond it, only by the ratio. */
  freeSize: number;
  ratio: number;
  /** What to do about a zip that is refused. */
  hint: string;
}

const USUAL_LIMITS: ZipLimits = {
  entries: 50_000,
  freeSize: 256 * 2 ** 20,
  ratio: 200,
  hint: "Unpack it yourself, look it over, and deposit the folder.",
};

/** A zip that cannot be read, unlike one that breaks a limit. */
export class DamagedZip extends Refusal {
  /** Set if it was the disk that failed. */
  readonly ofDisk?: Error;

  constructor(file: string, cause: unknown) {
    super([
      error("damaged-zip", `This zip cannot be read: ${messageOf(cause)}`, "Make it again.", {
        file,
      }),
    ]);
    if ((cause as NodeJS.ErrnoException)?.syscall) this.ofDisk = cause as Error;
  }
}

const UTF8_FLAG = 0x800;
const SYMBOLIC_LINK = 0o120000;

/** Many tools write UTF-8 names without setting the flag that says so. */
function nameOf(entry: yauzl.Entry): string {
  const raw = entry.fileNameRaw;
  const isUtf8 = Buffer.from(raw.toString()).equals(raw);
  const flags = entry.generalPurposeBitFlag | (isUtf8 ? UTF8_FLAG : 0);
  return yauzl.getFileNameLowLevel(flags, raw, entry.extraFields, false);
}

function listEntries(zip: yauzl.ZipFile): Promise<yauzl.Entry[]> {
  return new Promise((resolve, reject) => {
    const entries: yauzl.Entry[] = [];
    zip.on("entry", (entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.on("end", () => resolve(entries)).on("error", reject);
    zip.readEntry();
  });
}

/** Zipping a folder wraps everything in it, which is no part of the files' names. */
export function withoutWrapper(entries: ZipEntry[]): ZipEntry[] {
  const top = /^[^/]*\//.exec(entries[0]?.name ?? "")?.[0] ?? "";
  if (!entries.every(({ name }) => name.startsWith(top))) return entries;
  return entries.map((entry) => ({ ...entry, name: entry.name.slice(top.length) }));
}

/** Checks a whole zip before `read` sees any of its files. `file` is its name in messages. */
export async function readZip<T>(
  path: string,
  file: string,
  read: (entries: ZipEntry[]) => Promise<T>,
  limits = USUAL_LIMITS,
): Promise<T> {
  const damaged = (cause: unknown): never => {
    if (cause instanceof Refusal) throw cause;
    throw new DamagedZip(file, cause);
  };
  const refuseZip = (message: string): never =>
    refuse("unsafe-zip", message, limits.hint, { file });
  const open = promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open);
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  const zip = await open(path, options).catch(damaged);
  try {
    if (zip.entryCount > limits.entries) refuseZip(`This zip has over ${limits.entries} entries.`);
    const openEntry = promisify<yauzl.Entry, Readable>(zip.openReadStream.bind(zip));
    async function* bytesOf(entry: yauzl.Entry): AsyncIterable<Uint8Array> {
      try {
        // yauzl leaves checksums to its caller, and nothing else shows damage to a stored file.
        let checksum = 0;
        for await (const chunk of await openEntry(entry)) {
          checksum = crc32(chunk, checksum);
          yield chunk;
        }
        if (checksum !== entry.crc32) throw new Error(`${quote(nameOf(entry))} is damaged.`);
      } catch (cause) {
        damaged(cause);
      }
    }
    const entries: ZipEntry[] = [];
    const names = new Set<string>();
    for (const entry of await listEntries(zip).catch(damaged)) {
      const name = nameOf(entry);
      if (yauzl.validateFileName(name)) refuseZip(`The entry ${quote(name)} leads out of the zip.`);
      if (((entry.externalFileAttributes >>> 16) & 0o170000) === SYMBOLIC_LINK) {
        refuseZip(`The entry ${quote(name)} is a symbolic link.`);
      }
      if (entry.isEncrypted()) refuseZip("This zip needs a password.");
      if (name.endsWith("/") || isLitter(name)) continue;
      if (names.has(name)) refuseZip(`The entry ${quote(name)} is in this zip twice.`);
      names.add(name);
      entries.push({ name, size: entry.uncompressedSize, open: async () => bytesOf(entry) });
    }
    // yauzl holds each entry to its stated size, so these sizes can be trusted.
    const total = entries.reduce((sum, { size }) => sum + size, 0);
    if (total > Math.max(limits.freeSize, statSync(path).size * limits.ratio)) {
      refuseZip(`This zip would grow over ${limits.ratio} times, to ${total} bytes.`);
    }
    return await read(entries);
  } finally {
    zip.close();
  }
}
