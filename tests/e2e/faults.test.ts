import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { deposit } from "../../src/curation/records/deposit.ts";
import { isError } from "../../src/model/problem.ts";
import { loadArchive } from "../../src/store/archive.ts";
import { TestArchive } from "../support/archive.ts";
import { CLI } from "../support/command.ts";
import { scripted } from "../support/compiled.ts";
import { expectSound, FULL, itInFull, seeded } from "../support/soundness.ts";
import { PROJECT, scratchFile, scratchFolder } from "../support/tools.ts";

const POINTS = Number(process.env.TEST_KILL_POINTS ?? (FULL ? 240 : 2));
const NOW = "2026-03-01T00:00:00Z";
const open = (archive) => loadArchive(archive.root, { now: () => new Date(NOW) });

async function runUntilKilled({ root }, args, env) {
  const preload = ["--import", join(PROJECT, "tests/support/kill-switch.mjs")];
  const options = { cwd: root, env: { ...process.env, ...env }, detached: true };
  const child = spawn(
    process.execPath,
    [...preload, CLI, "--json", "--now", NOW, ...args],
    options,
  );
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].on("data", (text) => (printed[name] += text));
  const [, signal] = await once(child, "close");
  return { ...printed, wasKilled: signal === "SIGKILL" };
}

/** Two records, an old site, a remote that is ahead, and a maintainer's unfinished work. */
async function busyArchive() {
  const archive = await TestArchive.create();
  const add = async (to, title) =>
    deposit(await open(to), { title }, { documents: [{ source: scratchFile("a.txt", title) }] });
  await add(archive, "First");
  await (await scripted(archive)).build();
  const other = archive.copy();
  await add(other, "Theirs");
  other.git("config", "receive.denyCurrentBranch", "ignore");
  await add(archive, "Second");
  archive.git("remote", "add", "origin", other.root);
  archive.append("README.md", "Not staged.\n");
  archive.write("notes.txt", "Not tracked.\n");
  return archive;
}

const summary = (records) =>
  [...records.values()].map((one) => `${one.eprintid} ${one.title} ${one.eprint_status}`).join();

it(`leaves the change made or not made, at each of ${POINTS} kills`, {
  timeout: 60_000 + POINTS * 20_000,
}, async () => {
  const { below, pick } = seeded(1);
  const start = await busyArchive();
  const paper = scratchFile("paper.txt", "words ".repeat(50_000));
  const entries = ["A", "B", "C"].map((title) => ({ type: "article-journal", title }));
  const commands = [
    ["deposit", paper, "--title", "New"],
    ["version", "1", paper],
    ["withdraw", "1", "--reason", "Wrong"],
    ["import", scratchFile("in.json", JSON.stringify(entries))],
    ["build"],
    ["sync", "--no-push"],
  ];
  const before = summary(await expectSound(start));
  const unkilled = [];
  for (const args of commands.slice(0, POINTS)) {
    const copy = start.copy();
    const { stderr } = await runUntilKilled(copy, args, {});
    const points = [...(/points: (\w+)/.exec(stderr)?.[1] ?? "")];
    unkilled.push({
      args,
      points,
      after: summary(await expectSound(copy)),
      site: copy.checksums(),
    });
  }

  const outcomes = new Map<string, number>();
  for (let kills = 0; kills < POINTS; ) {
    const { args, points, after, site } = unkilled[kills % unkilled.length];
    // Half the kills come while git runs, and half just before a write of our own.
    const kind = pick(["g", "w"]);
    const env = {
      KILL_AT: String(pick(points.flatMap((one, at) => (one === kind ? at + 1 : [])))),
      KILL_SCOPE: pick(["group", "self"]),
      KILL_DELAY_MS: String(below(12)),
    };
    const archive = start.copy();
    if (below(2)) {
      archive.write("staged.txt", "Staged.\n");
      archive.git("add", "staged.txt");
    }
    const unfinished = archive.git("status", "--porcelain");
    const { stdout, wasKilled } = await runUntilKilled(archive, args, env);
    if (!wasKilled) continue;
    kills++;
    const where = `${args[0]} ${JSON.stringify(env)}`;

    const found = summary(await expectSound(archive));
    expect(stdout.includes('"commit"') ? [after] : [before, after], where).toContain(found);
    if (args[0] === "build") {
      await (await scripted(archive)).build();
      expect(archive.checksums(), where).toEqual(site);
    }
    await deposit(await open(archive), { title: "Next" });
    expect(summary(await expectSound(archive)), where).toMatch(
      new RegExp(`^${found},\\d+ Next archive$`),
    );
    expect((await (await scripted(archive)).check()).problems.filter(isError), where).toEqual([]);
    expect(archive.git("status", "--porcelain"), where).toBe(unfinished);
    expect(archive.read("README.md") + archive.read("notes.txt"), where).toMatch(
      /Not staged.\nNot tracked.\n$/,
    );
    const gitFiles = readdirSync(archive.path(".git"), { recursive: true }) as string[];
    expect(
      gitFiles.filter((name) => name.endsWith(".lock")),
      where,
    ).toEqual([]);
    const outcome = `${args[0]} ${args[0] === "build" ? "rebuilt" : found === after ? "made" : "undone"}`;
    outcomes.set(outcome, (outcomes.get(outcome) ?? 0) + 1);
    rmSync(archive.root, { recursive: true });
  }
  if (FULL) console.info([...outcomes].sort());
});

itInFull(
  "starts an archive where an `init` was killed",
  {
    timeout: 60_000 + POINTS * 2_000,
  },
  async () => {
    const { below } = seeded(2);
    const { stderr } = await runUntilKilled({ root: scratchFolder() }, ["init"], {});
    const points = /points: (\w+)/.exec(stderr)?.[1].length ?? 0;
    for (let round = 0; round < POINTS / 6; round++) {
      const archive = new TestArchive(scratchFolder());
      const env = { KILL_AT: String(1 + below(points)), KILL_SCOPE: "group", KILL_DELAY_MS: "3" };
      await runUntilKilled(archive, ["init"], env);
      const again = await archive.run("init");
      expect(again.stderr, env.KILL_AT).toMatch(/Start the archive|already an archive/);
      await expectSound(archive);
      expect(archive.git("status", "--porcelain"), env.KILL_AT).toBe("");
      expect(archive.git("rev-list", "--count", "HEAD"), env.KILL_AT).toBe("1");
    }
  },
);
