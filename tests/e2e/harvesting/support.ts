// A build starts worker threads, so in-process tests of one use the compiled code.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { realpathSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import { join, relative } from "node:path";
import { type BuildOptions, build } from "../../../dist/build/build.js";
import { loadArchive } from "../../../dist/store/archive.js";
import { documentFolder } from "../../../src/model/ids.ts";
import type { TestArchive } from "../../support/archive.ts";
import { REFERENCE, scratchFile, scratchFolder, writeAt } from "../../support/tools.ts";

export function open(archive: TestArchive, now = "2026-02-01T00:00:00Z") {
  return loadArchive(archive.root, { now: () => new Date(now) });
}

/** Adds lines to the settings, in place of the `oai` section that `init` wrote. */
export function configure(archive: TestArchive, lines: string) {
  const others = archive.read("eprints.yaml").replace(/^oai:.*\n(?: .*\n)*/m, "");
  archive.write("eprints.yaml", others + lines);
}

export async function buildAt(archive: TestArchive, now?: string, options?: BuildOptions) {
  return build(await open(archive, now), options);
}

/** Writes a document's files, and gives what its record must say of it. */
export function documentOf(
  archive: TestArchive,
  [id, pos]: [number, number],
  files: Record<string, [type: string, content: string | Buffer]>,
  fields = {},
) {
  const stored = Object.entries(files).map(([filename, [mime_type, content]]) => {
    archive.write(`${documentFolder(id, pos)}/${filename}`, content);
    const sha256 = createHash("sha256").update(content).digest("hex");
    return { filename, filesize: Buffer.byteLength(content), mime_type, sha256 };
  });
  return { pos, security: "public", main: stored[0].filename, files: stored, ...fields };
}

/** The text of each element of a name. */
export function texts(xml: string, name: string) {
  const found = xml.matchAll(new RegExp(`<${name}(?: [^>]*)?>([^<]*)</${name}>`, "g"));
  return [...found].map(([, text]) => text);
}

/** What xmllint has against any of the documents, which one run of it checks; empty if all are valid. */
export function faultsOf(documents: string[], schema: string) {
  const folder = scratchFolder();
  const files = documents.map((xml, index) => writeAt(join(folder, `${index}.xml`), xml));
  const { status, stderr } = spawnSync(
    "xmllint",
    ["--nonet", "--noout", "--schema", `xsd/${schema}`, ...files],
    {
      cwd: REFERENCE,
      env: { ...process.env, XML_CATALOG_FILES: "xsd/catalog.xml" },
      encoding: "utf8",
    },
  );
  return status === 0 ? "" : stderr || "xmllint failed";
}

/** A schema that imports others by namespace, as a path from the reference folder's xsd/. */
export function schemaOf(imports: Record<string, string>) {
  const lines = Object.entries(imports).map(
    ([namespace, path]) =>
      `<import namespace="${namespace}" schemaLocation="${path.startsWith("/") ? path : join(REFERENCE, "xsd", path)}"/>`,
  );
  const schema = `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:test">${lines.join("")}</schema>`;
  return relative(realpathSync(join(REFERENCE, "xsd")), scratchFile("all.xsd", schema));
}

export async function listenOnLoopback(listener: RequestListener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    stop: () => server.close().closeAllConnections(),
  };
}
