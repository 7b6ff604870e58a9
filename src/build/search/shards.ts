import { digestOfInput } from "../../archive/cache/inputs.ts";
import { shardName } from "../../archive/indexing/packing.ts";
import { manifestOf } from "../../archive/indexing/reader.ts";
import type { IndexedSegment } from "../../archive/indexing/segments.ts";
import type { LiveEprint } from "../../model/public.ts";
import { shorten } from "../../model/text.ts";
import { MANIFEST } from "../../search/index-files.ts";
import { ranksOf } from "../../search/indexer.ts";
import { fixed, generated, type Output, type Section } from "../output/plan.ts";
import type { Site } from "../site.ts";

/** The most of a record's full text that is published for snippets. All of it is searched. */
const SNIPPET_SOURCE = 100_000;

function* planIndex(
  site: Site,
  searched: LiveEprint[],
  segments: IndexedSegment[],
): Iterable<Output> {
  // Each is named for its content, so its path says all there is to say of its inputs.
  for (const { files, read } of segments)
    for (const file of files) yield generated(`search/${file[0]}`, [], () => read(file));

  const orders = { author: "", title: "" };
  const everything = digestOfInput(searched);
  for (const order of ["author", "title"] as const) {
    const ranks = site.memory.bytes(`ranks-${order}`, [everything], () =>
      Buffer.from(JSON.stringify(ranksOf(searched.map(site.columns.sortKeys(order))))),
    );
    orders[order] = `index/${order}-${shardName(ranks.toString())}.json`;
    yield fixed(`search/${orders[order]}`, ranks);
  }
  yield fixed(`search/${MANIFEST}`, JSON.stringify(manifestOf(site.schema, segments, orders)));
}

export function searchSection(site: Site): Section {
  const searched = site.live.filter(({ inSearch }) => inSearch);
  let segments: IndexedSegment[] = [];
  return {
    name: "search",
    async after() {
      await site.extracts.whenRead();
      segments = await site.index(searched);
    },
    outputs: () => planIndex(site, searched, segments),
  };
}

/** The full text from which the search page cuts a record's snippets. */
export function planSearchText({ extracts }: Site, eprint: LiveEprint): Output[] {
  const length = eprint.inSearch ? extracts.fullTextLength(eprint) : 0;
  if (length === 0) return [];
  const make = async (): Promise<string> => {
    let text = "";
    for await (const bytes of extracts.fullText(eprint)) {
      // No character takes more than three bytes.
      text += (text && " … ") + bytes.toString("utf8", 0, 3 * (SNIPPET_SOURCE + 2));
      if (text.length > SNIPPET_SOURCE) break;
    }
    return JSON.stringify(shorten(text, SNIPPET_SOURCE));
  };
  return [generated(`search/text/${eprint.eprintid}.json`, [eprint, length], make)];
}
