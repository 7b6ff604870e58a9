import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const PROJECT = fileURLToPath(new URL("../..", import.meta.url));

/** Real samples and XML schemas that are not ours to ship. Tests that need them skip without it. */
export const REFERENCE = process.env.EPRINTS_REFERENCE_DIR;

export function onPath(...names: string[]) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export function scratchFolder() {
  return mkdtempSync(join(process.env.TEST_SCRATCH as string, "t-"));
}

export function writeAt(path: string, content: string | Uint8Array) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

/** A file outside any archive. */
export function scratchFile(name: string, content: string | Uint8Array) {
  return writeAt(join(scratchFolder(), name), content);
}

export const canValidateXml = Boolean(REFERENCE && onPath("xmllint"));

/** What xmllint has against a file, by a schema in the reference folder's xsd/; empty if valid. */
export function xmlFaults(file: string, schema: string) {
  const { status, stderr } = spawnSync(
    "xmllint",
    ["--nonet", "--noout", "--schema", `xsd/${schema}`, file],
    {
      cwd: REFERENCE,
      env: { ...process.env, XML_CATALOG_FILES: "xsd/catalog.xml" },
      encoding: "utf8",
    },
  );
  return status === 0 ? "" : stderr || "xmllint failed";
}
