import { programFingerprint } from "../../system/program.ts";
import { fromJsonBytes, toJsonBytes } from "../state.ts";
import { cacheBytes, cachedBytes } from "./files.ts";
import { type Data, keyOf } from "./keys.ts";

// A slot is a file of the cache. It holds one result: bytes, or else what JSON can carry.
const [BYTES, JSON_TEXT] = ["B", "J"];

function headOf(data: unknown): string {
  return keyOf([programFingerprint(), data]);
}

function resultOf<Result>(kind: string, body: Buffer): Result {
  return kind === BYTES ? (body as Result) : fromJsonBytes(body);
}

/** What this program last kept in a slot, if that was for the same data. */
export function recall<Result>(root: string, slot: string, data: unknown): Result | undefined {
  const [head, saved] = [headOf(data), cachedBytes(root, slot)];
  if (saved?.toString("latin1", 0, head.length) !== head) return undefined;
  return resultOf(
    saved.toString("latin1", head.length, head.length + 1),
    saved.subarray(head.length + 1),
  );
}

/** Gives the result as `recall` would. */
export function keep<Result>(root: string, slot: string, data: unknown, result: Result): Result {
  const [kind, body] = Buffer.isBuffer(result) ? [BYTES, result] : [JSON_TEXT, toJsonBytes(result)];
  cacheBytes(root, slot, Buffer.concat([Buffer.from(headOf(data) + kind), body]));
  return resultOf(kind, body);
}

/** Gives what `work` gave earlier for the same data, or else runs it. It must depend on nothing else. */
export function memo<Given, Result>(
  root: string,
  slot: string,
  work: (data: Given) => Result,
  data: Given & Data<Given>,
): Result {
  return recall<Result>(root, slot, data) ?? keep(root, slot, data, work(data));
}
