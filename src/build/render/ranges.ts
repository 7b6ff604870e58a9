import { rangeOf } from "../../formats/oai-pmh/store.ts";
import type { PublicEprint } from "../../model/public.ts";

export type Range<T = PublicEprint> = [number: number, eprints: T[]];

/** Cuts records that are in order of id at every multiple of `size`, leaving out empty ranges. */
export function byIdRange<T extends PublicEprint>(eprints: T[], size: number): Range<T>[] {
  const ranges: Range<T>[] = [];
  for (const eprint of eprints) {
    const number = rangeOf(eprint.eprintid, size);
    const last = ranges.at(-1);
    if (last?.[0] === number) last[1].push(eprint);
    else ranges.push([number, [eprint]]);
  }
  return ranges;
}
