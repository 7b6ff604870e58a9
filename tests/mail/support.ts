import { once } from "node:events";
import type { AddressInfo } from "node:net";
import PostalMime, { type Email } from "postal-mime";
import { SMTPServer } from "smtp-server";
import { afterAll, beforeAll, beforeEach, vi } from "vitest";
import { loadArchive } from "../../src/store/archive.ts";
import { dumpYaml } from "../../src/system/yaml/data.ts";
import type { TestArchive } from "../support/archive.ts";

export type Received = Email & { recipients: string[]; sender?: string };

/** A real SMTP server on loopback, to which the file's tests and their commands send. */
export function useSmtpServer() {
  const received: Received[] = [];
  /** Addresses whose mail is turned away for now. */
  const busy = new Set<string>();
  const server = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    logger: false,
    onRcptTo({ address }, _, done) {
      const later = Object.assign(new Error(`<${address}>: try later`), { responseCode: 451 });
      done(busy.has(address) ? later : undefined);
    },
    async onData(stream, { envelope }, done) {
      const email = await PostalMime.parse(Buffer.concat(await stream.toArray()));
      const recipients = envelope.rcptTo.map(({ address }) => address);
      received.push({
        ...email,
        recipients,
        sender: envelope.mailFrom ? envelope.mailFrom.address : undefined,
      });
      done();
    },
  });
  const url = () => `smtp://127.0.0.1:${(server.server.address() as AddressInfo).port}`;
  beforeAll(async () => {
    await once(server.listen(0, "127.0.0.1"), "listening");
  });
  beforeEach(() => {
    vi.stubEnv("EPRINTS_SMTP_URL", url());
    vi.stubEnv("EPRINTS_MAIL_SECRET", "a secret for the tests alone");
    busy.clear();
    received.length = 0;
  });
  afterAll(async () => {
    vi.unstubAllEnvs();
    await new Promise<void>((resolve) => server.close(resolve));
  });
  /** What has come since the last call. */
  const take = () => received.splice(0);
  return { take, busy, url };
}

export function header(email: Email | undefined, name: string) {
  return email?.headers.find(({ key }) => key === name)?.value;
}

export function writePerson(archive: TestArchive, key: string, fields: object = {}) {
  const person = { family: key.toUpperCase(), email: `${key}@example.org`, ...fields };
  archive.write(`records/people/${key}.yaml`, dumpYaml(person));
}

/** The archive for in-process calls, at a fixed time. */
export function opened(archive: TestArchive, time = "2026-02-02T06:00:00Z") {
  return loadArchive(archive.root, { now: () => new Date(time) });
}

export function actAs(archive: TestArchive, key: string) {
  archive.git("config", "user.email", `${key}@example.org`);
}
