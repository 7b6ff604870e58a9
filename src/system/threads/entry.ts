// What every `Thread` runs.
import { on } from "node:events";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { buffersIn, type Call, failureOf, type Reply } from "./messages.ts";

const port = parentPort as MessagePort;
const module: Record<string, (...args: unknown[]) => unknown> = await import(workerData);

for await (const [message] of on(port, "message")) {
  const { name, args }: Call = message;
  try {
    const result = await module[name]?.(...args);
    port.postMessage({ result } satisfies Reply, buffersIn([result]));
  } catch (cause) {
    port.postMessage({ failure: failureOf(cause) } satisfies Reply);
  }
}
