import { createContext, Script } from "node:vm";
import { errorCode } from "../text-files.ts";
import { Unreadable } from "./extract.ts";

const context = createContext({ work: undefined });
const script = new Script("work()");

/** Runs work that never waits, and stops it wherever it is when its time is up. */
export function withinSeconds<T>(seconds: number, work: () => T): T {
  context.work = work;
  try {
    return script.runInContext(context, { timeout: Math.max(1, Math.round(seconds * 1000)) });
  } catch (cause) {
    throw errorCode(cause) === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? new Unreadable("slow") : cause;
  } finally {
    context.work = undefined;
  }
}
