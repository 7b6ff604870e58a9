// What the writing thread does.
import type { Copy } from "../render/content.ts";
import { type FileBatch, type FolderOptions, type Opening, SiteFolder } from "./site-folder.ts";

let folder: SiteFolder | undefined;
let failure: unknown;

/** After one failure, every call but `close` fails alike, so that nothing is half committed. */
function attempt<T>(work: (folder: SiteFolder) => T): T {
  try {
    if (!failure) return work(folder as SiteFolder);
  } catch (cause) {
    failure = cause;
  }
  throw failure;
}

/** Starts afresh, dropping whatever was staged. */
export function open(options: FolderOptions): Opening {
  return attempt(() => {
    close();
    folder = new SiteFolder(options);
    return folder.opening;
  });
}

export function select(section: string, outputs: string): number[] {
  return attempt((opened) => opened.select(section, outputs));
}

/** Gives the batch's buffer back. */
export function put(batch: FileBatch): ArrayBuffer {
  attempt((opened) => opened.put(batch));
  return batch.buffer;
}

export function copy(path: string, original: Copy): void {
  attempt((opened) => opened.copy(path, original));
}

export function commit(lateKeys: Map<string, string>): ReturnType<SiteFolder["commit"]> {
  return attempt((opened) => opened.commit(lateKeys));
}

export function close(): void {
  folder?.close();
  folder = undefined;
}
