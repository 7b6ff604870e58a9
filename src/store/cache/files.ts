// .eprints/cache/ holds all that may be deleted. Only the parsed records, the manifest of a site and
// what was read from documents use these files as such: all else is a `memo`.
import { closeSync, openSync, readSync, rmSync } from "node:fs";
import { DIGEST_LENGTH } from "../../system/digests.ts";
import { entriesIn } from "../../system/folders.ts";
import { fromJsonBytes, savedBytes, statePath, toJsonBytes, writeBytes } from "../state.ts";

export const CACHE = "cache";
/** Where the first release kept its caches. They may hold the words of files since withdrawn. */
const OLD_CACHES = /^(?:records|schema|remembered|history|successors|(?:extracts|site|built)-.*)$/;

export function cachePath(root: string, name: string): string {
  return statePath(root, CACHE, name);
}

/** Nothing if it is gone, damaged, or has not the digest that is `wanted`. */
export function cachedBytes(root: string, name: string, wanted?: string): Buffer | undefined {
  return savedBytes(root, `${CACHE}/${name}`, wanted);
}

/** A part of what `cacheBytes` saved, which the caller must check. */
export function cachedSpan(
  root: string,
  name: string,
  start: number,
  size: number,
): Buffer | undefined {
  let descriptor: number | undefined;
  try {
    const bytes = Buffer.allocUnsafe(size);
    descriptor = openSync(cachePath(root, name), "r");
    return bytes.subarray(0, readSync(descriptor, bytes, 0, size, DIGEST_LENGTH + 1 + start));
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function readCache<T>(root: string, name: string): T | undefined {
  const bytes = cachedBytes(root, name);
  return bytes && fromJsonBytes<T>(bytes);
}

/** It only saves time, so a failure is let pass, and a read-only archive can still be read. */
export function cacheBytes(root: string, name: string, body: Uint8Array): void {
  try {
    writeBytes(root, `${CACHE}/${name}`, body);
  } catch {
    // It will be worked out again.
  }
}

export function writeCache(root: string, name: string, value: unknown): void {
  cacheBytes(root, name, toJsonBytes(value));
}

export function forget(root: string, name: string): void {
  try {
    rmSync(cachePath(root, name), { force: true, recursive: true });
  } catch {
    // A read-only archive keeps it.
  }
}

/** Empties a folder of the cache of all but some names, whatever their extensions. */
export function forgetAllBut(root: string, folder: string, kept: string[]): void {
  for (const { name } of entriesIn(cachePath(root, folder)))
    if (!kept.includes(name.replace(/\..*/, ""))) forget(root, `${folder}/${name}`);
}

/** Removes the first release's caches, and with `isWhole` the cache itself. */
export function clearCache(root: string, isWhole: boolean): void {
  for (const { name } of entriesIn(statePath(root)))
    if (OLD_CACHES.test(name) || (isWhole && name === CACHE))
      rmSync(statePath(root, name), { force: true, recursive: true });
}
