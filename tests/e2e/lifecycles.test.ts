import { readFileSync, rmSync } from "node:fs";
import { afterAll, expect, it, vi } from "vitest";
import { attach, detach } from "../../src/curation/records/attach.ts";
import { deposit, version } from "../../src/curation/records/deposit.ts";
import { edit } from "../../src/curation/records/edit.ts";
import {
  accept,
  requestRemoval,
  returnToDepositor,
  submit,
} from "../../src/curation/records/review.ts";
import { restore, withdraw } from "../../src/curation/records/withdraw.ts";
import { keygen } from "../../src/curation/sealing/keygen.ts";
import { recordFile } from "../../src/model/ids.ts";
import { loadArchive } from "../../src/store/archive.ts";
import { TestArchive } from "../support/archive.ts";
import { scripted } from "../support/compiled.ts";
import { gitObjectsHold } from "../support/git-objects.ts";
import { expectSound, FULL, seeded } from "../support/soundness.ts";
import { scratchFile } from "../support/tools.ts";

const STEPS = Number(process.env.TEST_STEPS ?? (FULL ? 100 : 2));
const DAY = 86_400_000;

/** What the archive should hold, kept apart from the code that is tested. Each text is a marker. */
class Model {
  records = [];
  /** Never to be on the site. */
  secrets = [];
  /** Never to be in git. */
  sealedTexts = new Set();
  time = Date.parse("2026-02-01T09:00:00Z");
  hasKey = true;
  private count = 0;

  /** A word that stemming leaves alone, and that is in no other. */
  marker() {
    return `zq${[...String(this.count++)].map((digit) => "bcdfghjkmp"[digit]).join("")}x`;
  }

  secret() {
    this.secrets.push(this.marker());
    return this.secrets.at(-1);
  }

  day(offset = 0) {
    return new Date(this.time + offset * DAY).toISOString().slice(0, 10);
  }

  isOpen({ embargo, isRestricted }) {
    return embargo ? embargo <= this.day() : !isRestricted;
  }

  /** The markers that must be on the site now, and those that must not. */
  expected() {
    const [shown, hidden] = [[], [...this.secrets]];
    for (const { status, wasLive, title, abstract, documents } of this.records) {
      const isLive = status === "archive";
      (isLive || (status === "deletion" && wasLive) ? shown : hidden).push(title);
      (isLive ? shown : hidden).push(abstract);
      for (const one of documents) {
        const isPublished = isLive && this.isOpen(one) && (this.hasKey || !one.isSealed);
        (isPublished ? shown : hidden).push(one.text, one.name);
      }
    }
    return { shown, hidden };
  }
}

function actionsOn(archive, model, { below, pick }) {
  const open = () => loadArchive(archive.root, { now: () => new Date(model.time) });
  const newDocument = (pos, access = pick(["open", "embargo", "restricted"])) => {
    const [text, name] = [model.marker(), model.marker()];
    const embargo = access === "embargo" ? model.day(1 + below(20)) : undefined;
    const [isRestricted, isSealed] = [access === "restricted", access !== "open"];
    if (isSealed) model.sealedTexts.add(text);
    const fields = { date_embargo: embargo, security: isSealed ? "staffonly" : "public" };
    const input = { source: scratchFile(`${name}.txt`, `Findings on ${text}.`), fields };
    return { pos, text, name, embargo, isRestricted, isSealed, input };
  };
  const create = async (
    save,
    status = pick(["archive", "archive", "buffer", "inbox"]),
    access?,
  ) => {
    const [title, abstract, documents] = [model.marker(), model.marker(), [newDocument(0, access)]];
    const creators = [{ family: pick(["Okafor", "Ruiz"]), email: `${model.secret()}@example.org` }];
    const hidden = { suggestions: model.secret(), contact_email: `${model.secret()}@example.org` };
    const fields = {
      title,
      abstract,
      creators,
      date: `${2020 + below(3)}`,
      subjects: [pick(["QA", "QE"])],
    };
    const { eprintid } = await save(
      { ...fields, ...hidden },
      { status, documents: [documents[0].input] },
    );
    model.records.push({
      id: eprintid,
      status,
      wasLive: status === "archive",
      title,
      abstract,
      documents,
    });
  };
  const move = (record, status) =>
    Object.assign(record, { status, wasLive: record.wasLive || status === "archive" });
  const is =
    (...statuses) =>
    (record) =>
      statuses.includes(record.status);
  const hasFiles = (record) => record.documents.length > 0;
  const always = () => true;
  const setAccess = async (record, isRestricted) => {
    const document = record.documents[0];
    const security = isRestricted ? "staffonly" : "public";
    await edit(await open(), record.id, {
      [`documents.${document.pos}.security`]: security,
      [`documents.${document.pos}.date_embargo`]: undefined,
    });
    const hasTurned = model.isOpen(document) === isRestricted;
    Object.assign(document, { isRestricted, embargo: undefined });
    if (hasTurned && (isRestricted || model.hasKey)) document.isSealed = isRestricted;
    if (!document.isSealed) model.sealedTexts.delete(document.text);
  };
  const byHand = (record, change) => {
    archive.write(recordFile(record.id), change(archive.read(recordFile(record.id))));
    archive.commitAll(new Date(model.time).toISOString());
  };
  const plain = async (...args) => deposit(await open(), ...args);
  return {
    start: async () => {
      await create(plain, "archive", "embargo");
      await create(plain, "archive", "open");
      await create(plain, "buffer", "restricted");
    },
    choices: {
      deposit: [always, () => create(plain)],
      version: [
        is("archive"),
        ({ id }) => create(async (...args) => version(await open(), id, ...args)),
      ],
      comment: [
        is("archive"),
        ({ id }) => create((fields, options) => plain({ ...fields, commentary: id }, options)),
      ],
      submit: [is("inbox"), async (one) => submit(await open(), move(one, "buffer").id)],
      accept: [is("buffer"), async (one) => accept(await open(), move(one, "archive").id)],
      return: [
        is("buffer", "archive"),
        async (one) => returnToDepositor(await open(), move(one, "inbox").id, model.secret()),
      ],
      askRemoval: [
        is("archive"),
        async ({ id }) => requestRemoval(await open(), id, model.secret()),
      ],
      withdraw: [
        is("inbox", "buffer", "archive"),
        async (one) => withdraw(await open(), move(one, "deletion").id, "Wrong"),
      ],
      restore: [
        is("deletion"),
        async (one) => restore(await open(), move(one, one.wasLive ? "archive" : "inbox").id),
      ],
      attach: [
        always,
        async ({ id, documents }) => {
          documents.push(newDocument((documents.at(-1)?.pos ?? -1) + 1));
          await attach(await open(), id, [documents.at(-1).input]);
        },
      ],
      detach: [
        hasFiles,
        async ({ id, documents }) => {
          const { pos, text, name } = documents.shift();
          model.secrets.push(text, name);
          await detach(await open(), id, pos);
        },
      ],
      close: [hasFiles, (one) => setAccess(one, true)],
      open: [hasFiles, (one) => setAccess(one, false)],
      retitleByHand: [
        always,
        (one) => {
          const old = one.title;
          model.secrets.push(old);
          one.title = model.marker();
          byHand(one, (text) => text.replace(old, one.title));
        },
      ],
      annotateByHand: [
        always,
        (one) =>
          byHand(one, (text) => {
            const extra = /^extra:/m.test(text) ? "" : `extra:\n  shelf: ${model.secret()}\n`;
            return `${text}${extra}# ${model.secret()}\n`;
          }),
      ],
      addPersonByHand: [
        always,
        () => {
          archive.write(
            "records/people/okafor.yaml",
            `family: Okafor\nemail: ${model.secret()}@example.org\n`,
          );
          archive.commitAll(new Date(model.time).toISOString());
        },
      ],
      wait: [always, () => (model.time += (5 + below(20)) * DAY)],
      loseOrFindKey: [always, () => (model.hasKey = !model.hasKey)],
    },
  };
}

afterAll(() => vi.unstubAllEnvs());

it(`leaks nothing and builds as from clean, after each of ${STEPS} steps`, {
  timeout: 60_000 + STEPS * 30_000,
}, async () => {
  const random = seeded(4);
  const archive = await TestArchive.create();
  const model = new Model();
  const { identity } = await keygen(
    await loadArchive(archive.root, { now: () => new Date(model.time) }),
  );
  const { start, choices } = actionsOn(archive, model, random);
  await start();
  const story = [];
  while (story.length < STEPS) {
    const name = random.pick(Object.keys(choices));
    const [applies, act] = choices[name];
    const record = random.pick(model.records.filter(applies));
    if (!record) continue;
    story.push(`${name} ${record.id}`);
    model.time += 60_000;
    await act(record);

    vi.stubEnv("EPRINTS_AGE_IDENTITY", model.hasKey ? identity : "");
    const now = new Date(model.time).toISOString();
    await (await scripted(archive, now)).build();
    const fresh = archive.copy();
    for (const folder of ["site", ".eprints"]) rmSync(fresh.path(folder), { recursive: true });
    await (await scripted(fresh, now)).build();
    const site = archive.checksums();
    expect(site, story.join(", ")).toEqual(fresh.checksums());
    rmSync(fresh.root, { recursive: true });

    const textOf = (paths) =>
      paths.map((path) => path + readFileSync(archive.path(`site/${path}`), "latin1")).join();
    const everything = textOf(Object.keys(site));
    const { shown, hidden } = model.expected();
    expect(
      hidden.filter((marker) => everything.includes(marker)),
      story.join(", "),
    ).toEqual([]);
    expect(
      shown.filter((marker) => !everything.includes(marker)),
      story.join(", "),
    ).toEqual([]);
    // Finding a public word in the search shards shows that a leaked one would be found there too.
    const shards = textOf(Object.keys(site).filter((path) => path.startsWith("search/")));
    const newest = model.records.findLast(({ status }) => status === "archive");
    if (newest) expect(shards, story.join(", ")).toContain(newest.abstract);
  }
  expect(model.sealedTexts.size).toBeGreaterThan(0);
  expect([...model.sealedTexts].filter((text) => gitObjectsHold(archive, text))).toEqual([]);
  await expectSound(archive);
});
