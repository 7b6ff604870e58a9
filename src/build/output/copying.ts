import { createHash } from "node:crypto";
import {
  chmodSync,
  closeSync,
  constants,
  copyFileSync,
  openSync,
  readSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { DIGEST_LENGTH } from "../../archive/state.ts";

const BLOCK = Buffer.allocUnsafe(1 << 18);

/** What `digestOf` gives for the bytes that have this checksum. */
export function digestOfSha256(hex: string): string {
  return Buffer.from(hex, "hex").toString("base64url").slice(0, DIGEST_LENGTH);
}

export function digestOfFile(path: string): string {
  const running = createHash("sha256");
  const descriptor = openSync(path, "r");
  try {
    for (let size = readSync(descriptor, BLOCK); size > 0; size = readSync(descriptor, BLOCK)) {
      running.update(BLOCK.subarray(0, size));
    }
  } finally {
    closeSync(descriptor);
  }
  return digestOfSha256(running.digest("hex"));
}

/**
 * A clone shares the original's blocks until either is written to. A hard link would save the space
 * everywhere, but a change to the site would then change the archive.
 */
export function cloneOrCopy(original: string, target: string): void {
  // A copy takes the original's permissions, which may keep a web server out.
  writeFileSync(target, "");
  const { mode } = statSync(target);
  copyFileSync(original, target, constants.COPYFILE_FICLONE);
  chmodSync(target, mode);
}
