import { execFileSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { generateKey } from "../../src/store/sealing/age.ts";
import { TestArchive } from "../support/archive.ts";
import { runCli } from "../support/command.ts";
import { scripted } from "../support/compiled.ts";
import { gitObjectsHold } from "../support/git-objects.ts";
import { itInFull } from "../support/soundness.ts";
import { onPath, scratchFile, scratchFolder } from "../support/tools.ts";

const SECRET = "quillwort survey results\n";
const SEALED = "documents/00/00/00/01/ep00000001-00/paper.txt.age";
const [BEFORE, AFTER] = [
  ["--now", "2026-02-01T00:00:00Z"],
  ["--now", "2027-01-01T00:00:00Z"],
];
const withKey = (archive, key, ...args) =>
  runCli(archive.root, args, { env: { EPRINTS_AGE_IDENTITY: key } });

describe("an archive with two keys and an embargoed file", () => {
  let archive: TestArchive;
  let first: string;
  let second: string;
  beforeAll(async () => {
    archive = await TestArchive.create();
    first = (await archive.run("keygen")).stdout.trim();
    const key = await generateKey();
    second = key.identity;
    await archive.json("keygen", "--recipient", key.recipient);
    const file = scratchFile("paper.txt", SECRET);
    const flags = ["--title", "Survey", "--embargo", "2027-01-01", ...BEFORE];
    const { problems } = await archive.json("deposit", file, ...flags);
    expect(JSON.stringify(problems)).not.toContain("whoever can read");
  });

  it("keeps the file and the identity out of git and the working tree", () => {
    expect(first).toMatch(/^AGE-SECRET-KEY-1\w+$/);
    expect(gitObjectsHold(archive, "Survey")).toBe(true);
    expect(gitObjectsHold(archive, "quillwort")).toBe(false);
    expect(gitObjectsHold(archive, first)).toBe(false);
    expect(archive.git("status", "--porcelain")).toBe("");
    expect(Object.keys(archive.checksums("documents"))).toEqual([SEALED.slice(10)]);
  });

  it.skipIf(!onPath("age"))("lets age open it with either key", () => {
    for (const key of [first, second]) {
      const args = ["-d", "-i", scratchFile("key", key), archive.path(SEALED)];
      expect(execFileSync("age", args, { encoding: "utf8" })).toBe(SECRET);
    }
  });

  it("publishes it only with a key, once the embargo has ended", async () => {
    vi.stubEnv("EPRINTS_AGE_IDENTITY", first);
    await (await scripted(archive, BEFORE[1])).build();
    expect(archive.siteFilesWith("quillwort")).toEqual([]);
    vi.stubEnv("EPRINTS_AGE_IDENTITY", second);
    await (await scripted(archive, AFTER[1])).build();
    vi.unstubAllEnvs();
    expect(archive.read("site/1/0/paper.txt")).toBe(SECRET);
    const keyless = await withKey(archive, "", "build", ...AFTER);
    expect(keyless.status).toBe(0);
    expect(keyless.stderr).toContain("Document 0 of record 1 is overdue");
    expect(archive.siteFilesWith("quillwort")).toEqual([]);
    expect(archive.read("site/1/index.html")).not.toContain("paper.txt");
  });

  it("gives an editor private copies, outside the archive only", async () => {
    const out = scratchFolder();
    const keyFile = scratchFile("key.txt", `\uFEFF# created today\r\n${first}\r\n`);
    await withKey(archive, keyFile, "unseal", "1", "--out", out);
    expect(readFileSync(join(out, "0/paper.txt"), "utf8")).toBe(SECRET);
    expect(statSync(join(out, "0/paper.txt")).mode & 0o077).toBe(0);
    const inside = await withKey(archive, first, "unseal", "1", "--out", "copies");
    expect([inside.status, archive.has("copies")]).toEqual([1, false]);
    expect(await archive.refusal("unseal", "1")).toContain("EPRINTS_AGE_IDENTITY");
  });

  itInFull("never repeats a secret in a message", async () => {
    const mistyped = await withKey(archive, first.slice(0, -1), "unseal", "1");
    expect(mistyped.stderr).toContain("mistyped");
    const misplaced = await archive.refusal("keygen", "--recipient", first);
    expect(mistyped.stderr + misplaced).not.toContain(first.slice(16, 40));
  });

  itInFull("unseals a document that an edit opens, and seals one that an edit closes", async () => {
    const copy = archive.copy();
    const open = ["--unset", "documents.0.date_embargo", "--set", "documents.0.security=public"];
    await withKey(copy, first, "edit", "1", ...open, ...BEFORE);
    expect([copy.has(SEALED), copy.read(SEALED.slice(0, -4))]).toEqual([false, SECRET]);
    const closed = await copy.run("edit", "1", "--set", "documents.0.security=staffonly");
    expect(closed.stderr).toContain("history still holds a readable copy");
    expect([copy.has(SEALED), copy.has(SEALED.slice(0, -4))]).toEqual([true, false]);
    expect((await withKey(copy, second, "verify")).status).toBe(0);
    expect(copy.git("status", "--porcelain")).toBe("");
  });

  itInFull("reseals earlier files to a key added later", async () => {
    const copy = archive.copy();
    const { identity, problems } = await copy.json("keygen");
    expect(problems[0].hint).toContain("eprints reseal");
    expect((await withKey(copy, identity, "unseal", "1")).status).toBe(1);
    await withKey(copy, first, "reseal", ...BEFORE);
    const { stdout } = await withKey(copy, identity, "unseal", "1", "--out", scratchFolder());
    expect(readFileSync(stdout.trim(), "utf8")).toBe(SECRET);
  });
});

it("warns that a closed file is readable in an archive with no key", async () => {
  const archive = await TestArchive.create();
  const file = scratchFile("paper.txt", SECRET);
  const { stderr } = await archive.run("deposit", file, "--title", "Survey", "--restricted");
  expect(stderr).toContain("whoever can read the git repository can read it");
});
