// All that we rely on of simple-git that it does not document. So its version is pinned.
import type { ChildProcess } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";

// simple-git does not hand out the process that it starts, but Node announces it.
let newestChild: ChildProcess | undefined;
subscribe("child_process", (message) => {
  newestChild = (message as { process: ChildProcess }).process;
});

/** For an output handler, which runs before git is given its input, and so before it can write. */
export function watchProcess(output: NodeJS.ReadableStream, onStart: (pid: number) => void): void {
  if (newestChild?.stdout === output && newestChild.pid) onStart(newestChild.pid);
  // simple-git waits 50 ms more for a command that has printed nothing.
  queueMicrotask(() => output.emit("data", Buffer.alloc(0)));
}
