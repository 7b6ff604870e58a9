import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { onTestFinished } from "vitest";
import { loadArchive } from "../../src/store/archive.ts";
import { readRecord } from "../../src/store/record-file.ts";
import type { TestArchive } from "./archive.ts";
import { DEFAULT_SCHEMA } from "./records.ts";

/** A body, a status with any headers, or silence. */
export type Reply = string | [status: number, headers?: Record<string, string>] | "silence";

/** A server on the loopback address that gives its queued replies in turn, and 404 after them. */
export async function replayServer() {
  const replies: Reply[] = [];
  const requests: string[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url ?? "");
    const reply = replies.shift() ?? [404];
    if (reply === "silence") return;
    if (typeof reply === "string") response.end(reply);
    else response.writeHead(reply[0], reply[1]).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const queue = (...next: Reply[]) => {
    requests.length = 0;
    replies.splice(0, replies.length, ...next);
  };
  const settings = `sources:\n  crossref: ${url}cr\n  datacite: ${url}dc/\n  arxiv: ${url}query\n`;
  return { url, requests, queue, settings };
}

export function recordIn({ root }: TestArchive, id: number) {
  return readRecord({ root, schema: DEFAULT_SCHEMA }, id).eprint;
}

export function opened({ root }: TestArchive) {
  return loadArchive(root);
}
