import type { Kind } from "../../extract/kinds.ts";
import { MOST_MEMORY_BYTES } from "../../extract/limits.ts";
import type { Extract, Fault } from "../../extract/result.ts";
import { errorCode } from "../../system/text-files.ts";
import { onEveryCore } from "../../system/threads/pool.ts";
import { Thread, ThreadLost } from "../../system/threads/thread.ts";
import type { Wanted } from "./reader-thread.ts";
import { type Summary, saveExtract } from "./saved.ts";

type Reading = typeof import("./reader-thread.ts");

const MODULE = new URL("./reader-thread.js", import.meta.url).href;
const LIMITS = { maxYoungGenerationSizeMb: 8, maxOldGenerationSizeMb: MOST_MEMORY_BYTES / 2 ** 20 };

/** The verdict on a file of which nothing can be read. */
export function nothingRead(kind: Kind, fault: Fault): Omit<Extract, "text" | "thumbnail"> {
  return {
    textFault: kind === "image" ? undefined : fault,
    thumbnailFault: kind === "image" || kind === "pdf" ? fault : undefined,
  };
}

/** Reads a file on a thread that has read no other. */
export function readAlone(root: string, wanted: Wanted): Promise<Summary> {
  return new Thread<Reading>(MODULE, LIMITS)
    .callOnce("readIntoCache", root, wanted)
    .catch((cause) => {
      if (errorCode(cause.cause) !== "ERR_WORKER_OUT_OF_MEMORY") throw cause;
      return saveExtract(root, wanted.name, nothingRead(wanted.kind, "memory"));
    });
}

/** Reads files into the cache, about in order. Each is kept as soon as it has been read. */
export async function readInTurn(
  root: string,
  files: Wanted[],
  signal: AbortSignal,
  onRead: (wanted: Wanted, summary: Summary) => void,
): Promise<void> {
  const options = { module: MODULE, limits: LIMITS, bytesEach: 300e6, ahead: 4, signal };
  await onEveryCore<Reading, Wanted>(files, options, async (thread, wanted) => {
    const summary = await thread.call("readIntoCache", root, wanted).catch((cause) => {
      // It may have been another file that ended the thread.
      if (cause instanceof ThreadLost && errorCode(cause.cause) && !signal.aborted)
        return readAlone(root, wanted);
      throw cause;
    });
    onRead(wanted, summary);
  });
}
