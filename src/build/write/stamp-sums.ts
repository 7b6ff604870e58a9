import { lstatSync } from "node:fs";

// A stamp sum is a sum over the sizes and times of files and folders. A folder's time changes when
// something is put in it, so a stamp sum shows a stray file too, at half the cost of listing folders.

function numberFor(text: string, seed: number): number {
  let state = seed;
  for (let at = 0; at < text.length; at++)
    state = Math.imul(state ^ text.charCodeAt(at), 0x01000193) ^ (state >>> 15);
  return state >>> 0;
}

export function stampOfFile(path: string, size: number, mtime: number): bigint {
  const seed = numberFor(path, size % 2 ** 31);
  return BigInt(numberFor(path, seed ^ (mtime % 2 ** 31)) * 2 ** 20 + (seed >>> 12));
}

/** The stamp sum of some paths as they are on disk. One that is not a plain file or folder adds nothing. */
export function stampSumOnDisk(out: string, paths: Iterable<string>): bigint {
  let sum = 0n;
  for (const path of paths) {
    try {
      const stats = lstatSync(`${out}/${path}`);
      // A folder's size is not kept when it is copied.
      if (stats.isDirectory()) sum += stampOfFile(`${path}/`, 0, stats.mtimeMs);
      else if (stats.isFile()) sum += stampOfFile(path, stats.size, stats.mtimeMs);
    } catch {
      // It is gone.
    }
  }
  return sum;
}
