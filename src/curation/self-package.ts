import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { createTar } from "nanotar";
import { walk } from "../system/folders.ts";
import { PACKAGE_ROOT } from "../system/program.ts";

/**
 * This release as a tarball that npm can install. An archive keeps one for its workflows, which
 * then need no registry to hold the package, and run the release that the archive was made with. Its
 * lock file pins every dependency.
 */
export function packSelf(): Uint8Array {
  const manifest = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8"));
  const { scripts: _scripts, devDependencies: _dev, ...installable } = manifest;
  const paths = (manifest.files as string[])
    .flatMap((folder) => walk(join(PACKAGE_ROOT, folder)).map(({ path }) => `${folder}/${path}`))
    .filter((path) => !/\.d\.ts$|^docs\/.*\.png$/.test(path));
  const files = [
    { name: "package/package.json", data: JSON.stringify(installable, null, 2) },
    { name: "package/package-lock.json", data: readFileSync(join(PACKAGE_ROOT, "dist/lock.json")) },
    ...[...paths, "LICENSE"].map((path) => ({
      name: `package/${path}`,
      data: readFileSync(join(PACKAGE_ROOT, path)),
    })),
  ];
  return gzipSync(createTar(files, { attrs: { mtime: 0, mode: "644" } }));
}
