import { readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { digestOf } from "./digests.ts";
import { statsOf } from "./symlinks.ts";

/** Where the installed package keeps its schema, starter files and theme. */
export const PACKAGE_ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The folder of a package, as Node would find it from another's. */
function installedAt(folder: string, name: string): string | undefined {
  const path = `${folder}/node_modules/${name}`;
  const stats = statsOf(path);
  if (stats) return stats.isSymbolicLink() ? realpathSync(path) : path;
  return dirname(folder) === folder ? undefined : installedAt(dirname(folder), name);
}

/** Every package that the one in a folder depends on, however indirectly, as `name@version`. */
export function installedVersions(folder: string): string[] {
  const folders = new Set([folder]);
  const versions: string[] = [];
  for (const at of folders) {
    const {
      name,
      version,
      dependencies = {},
    } = JSON.parse(readFileSync(`${at}/package.json`, "utf8"));
    versions.push(`${name}@${version}`);
    for (const needed in dependencies) folders.add(installedAt(at, needed) ?? folder);
  }
  return [...new Set(versions)].sort();
}

let fingerprint: string | undefined;

/** Differs between releases and their installations, so that nothing cached by one is trusted by another. */
export function programFingerprint(): string {
  fingerprint ??= digestOf(
    readFileSync(join(PACKAGE_ROOT, "dist/fingerprint"), "utf8") + installedVersions(PACKAGE_ROOT),
  );
  return fingerprint;
}
