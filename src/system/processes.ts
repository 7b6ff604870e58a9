import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { digestOf } from "./digests.ts";
import { errorCode } from "./text-files.ts";

function startOnLinux(pid: number): string | undefined {
  const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
  const [state, ...fields] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  // In a container with no init, a process that has ended is listed for ever.
  if (state === "Z") return undefined;
  return digestOf(readFileSync("/proc/sys/kernel/random/boot_id", "utf8") + fields[18]);
}

function startByPs(pid: number): string {
  const env = { ...process.env, TZ: "UTC", LC_ALL: "C" };
  const { stdout } = spawnSync("ps", ["-o", "lstart=", "-p", String(pid)], { env });
  return stdout?.length ? digestOf(stdout) : "";
}

/**
 * Stands for when a process started, which tells it from a later one that is given the same id.
 * Empty where the system does not say, and unset if no such process is running.
 */
export function startMarkOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (cause) {
    if (errorCode(cause) !== "EPERM") return undefined;
  }
  try {
    if (process.platform === "win32") return "";
    return existsSync("/proc/self/stat") ? startOnLinux(pid) : startByPs(pid);
  } catch {
    return "";
  }
}
