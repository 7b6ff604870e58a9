import type { LiveEprint } from "../../model/public.ts";
import { MANIFEST } from "../../search/index-files.ts";
import { ranksOf } from "../../search/indexer.ts";
import { shardName } from "../../store/indexing/packing.ts";
import { manifestOf } from "../../store/indexing/reader.ts";
import type { IndexedSegment } from "../../store/indexing/segments.ts";
import { fixed, type LateSection, type Output, shard } from "../render/outputs.ts";
import type { Site } from "./site.ts";

function* planIndex(
  site: Site,
  searched: LiveEprint[],
  segments: IndexedSegment[],
): Iterable<Output> {
  for (const { files } of segments) for (const [path] of files) yield shard(`search/${path}`, null);
  const orders = { author: "", title: "" };
  for (const order of ["author", "title"] as const) {
    const rank = (eprints: LiveEprint[]): Buffer =>
      Buffer.from(JSON.stringify(ranksOf(eprints.map(site.columns.sortKeys(order)))));
    const ranks = site.memo(`ranks-${order}`, rank, searched);
    orders[order] = `index/${order}-${shardName(ranks)}.json`;
    yield fixed(`search/${orders[order]}`, ranks);
  }
  yield fixed(`search/${MANIFEST}`, JSON.stringify(manifestOf(site.schema, segments, orders)));
}

export function searchSection(site: Site): LateSection {
  const searched = site.live.filter(({ inSearch }) => inSearch);
  const name = "search";
  return {
    name,
    async planned() {
      const segments = await site.documents.index(searched);
      return { name, key: "", outputs: () => planIndex(site, searched, segments) };
    },
  };
}
