import { expect, onTestFinished, test, vi } from "vitest";
import { git, tryGit } from "../../src/system/git.ts";
import { scratchFolder } from "../support/tools.ts";

// These would notice a change in what simple-git-internals.ts relies on.

test("a lock is shared with the very process of git", async () => {
  const shared: number[] = [];
  const lock = { env: {}, shareWith: (pid: number) => shared.push(pid) };
  const parent = await git(scratchFolder(), ["parent"], {
    lock,
    config: ["alias.parent=!echo $PPID"],
  });
  expect(shared).toEqual([Number(parent)]);
});

test("a git that prints nothing is not waited for, and its failure is seen", async () => {
  const timers = vi.spyOn(globalThis, "setTimeout");
  onTestFinished(() => timers.mockRestore());
  expect(await tryGit(scratchFolder(), ["config", "no.such"])).toMatchObject({
    ok: false,
    stderr: "",
  });
  expect(timers.mock.calls.filter(([, ms]) => ms === 50)).toEqual([]);
});
