import { lstatSync, type Stats } from "node:fs";
import { dirname, join } from "node:path";
import { errorCode } from "./text-files.ts";

/** What is at a path, with no link followed; nothing if it is not there. */
export function statsOf(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch (cause) {
    if (errorCode(cause) === "ENOTDIR") return undefined;
    throw cause;
  }
}

/** The first folder on the way to a path that is a symbolic link. `plain` saves asking twice. */
export function linkAbove(
  root: string,
  path: string,
  plain = new Set<string>(),
): string | undefined {
  const folder = dirname(path);
  if (folder === "." || plain.has(folder)) return undefined;
  const higher = linkAbove(root, folder, plain);
  if (higher) return higher;
  const stats = statsOf(join(root, folder));
  if (stats?.isSymbolicLink()) return folder;
  plain.add(folder);
  return undefined;
}
