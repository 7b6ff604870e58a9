import type { SearchField } from "./fields.ts";
import {
  type Column,
  type FacetFile,
  fromGaps,
  INDEX_VERSION,
  MANIFEST,
  type Manifest,
  type PositionShard,
  type Segment,
  shardAt,
  shardPath,
  type TermShard,
  type WordShard,
} from "./index-files.ts";

/** Gives the parsed JSON of a file of the index, or throws. It must never give a stand-in. */
export type LoadFile = (path: string) => Promise<unknown>;

/** One term in one field of one segment. */
export interface Occurrences {
  field: number;
  ids: number[];
  frequencies: number[];
  lengths: number[];
  /** Gives where the term stands in the field of the record at an index of `ids`. */
  positions(): Promise<(index: number) => number[]>;
}

/** One field's values, for every record in order of id. */
export interface ColumnValues {
  labels: Map<string, string>;
  rows: string[][];
}

function remembered<T>(
  cache: Map<string, Promise<T>>,
  key: string,
  work: () => Promise<T>,
): Promise<T> {
  const known = cache.get(key) ?? work();
  cache.set(key, known);
  return known;
}

/** One build's index, of which each file is fetched when it is first needed. */
export class IndexReader {
  readonly manifest: Manifest;
  private readonly load: LoadFile;
  private readonly files = new Map<string, Promise<unknown>>();
  private readonly columns = new Map<string, Promise<ColumnValues>>();

  private constructor(manifest: Manifest, load: LoadFile) {
    this.manifest = manifest;
    this.load = load;
  }

  static async open(load: LoadFile): Promise<IndexReader> {
    const manifest = (await load(MANIFEST)) as Manifest;
    if (manifest.version !== INDEX_VERSION) throw new Error("The index is of another version.");
    return new IndexReader(manifest, load);
  }

  private file<T>(path: string): Promise<T> {
    return remembered(this.files, path, () => this.load(path)) as Promise<T>;
  }

  private inEverySegment<T>(work: (segment: Segment) => Promise<T[]>): Promise<T[]> {
    return Promise.all(this.manifest.segments.map(work)).then((parts) =>
      ([] as T[]).concat(...parts),
    );
  }

  private facets(segment: Segment): Promise<FacetFile> {
    return this.file(shardPath(segment, segment.facets));
  }

  /** Every record's id, in order. */
  ids(): Promise<number[]> {
    return this.inEverySegment(async (segment) => fromGaps((await this.facets(segment)).gaps));
  }

  occurrences(term: string): Promise<Occurrences[]> {
    return this.inEverySegment(async (segment) => {
      const name = segment.terms.names[shardAt(segment.terms, term)] ?? "";
      const shard = await this.file<TermShard>(shardPath(segment, name));
      const at = shard.terms.findIndex(([key]) => key === term);
      return (shard.terms[at]?.[1] ?? []).map(([field, gaps, frequencies, lengths], list) => ({
        field,
        frequencies,
        lengths,
        ids: fromGaps(gaps),
        positions: async () => {
          const all =
            (await this.file<PositionShard>(shardPath(segment, shard.positions)))[at]?.[list] ?? [];
          const ends = fromGaps(frequencies);
          return (index) => fromGaps(all.slice(ends[index - 1] ?? 0, ends[index]));
        },
      }));
    });
  }

  /** The words that start a certain way, each with roughly how often it occurs. */
  async wordsStarting(prefix: string): Promise<Map<string, number>> {
    const entries = await this.inEverySegment(async (segment) => {
      const { words } = segment;
      const names = words.names.slice(
        shardAt(words, prefix),
        shardAt(words, `${prefix}\uFFFF`) + 1,
      );
      return (
        await Promise.all(names.map((name) => this.file<WordShard>(shardPath(segment, name))))
      ).flat();
    });
    const counts = new Map<string, number>();
    for (const [word, count] of entries) {
      if (word.startsWith(prefix)) counts.set(word, (counts.get(word) ?? 0) + count);
    }
    return counts;
  }

  column({ name }: SearchField): Promise<ColumnValues> {
    return remembered(this.columns, name, async () => {
      const labels = new Map<string, string>();
      const rows = await this.inEverySegment(async (segment) => {
        const own = Object.hasOwn(segment.columns, name) && segment.columns[name];
        const column = (
          own
            ? await this.file(shardPath(segment, own))
            : (await this.facets(segment)).columns[name]
        ) as Column;
        for (const [at, value] of column.values.entries())
          labels.set(value, column.labels?.[at] ?? value);
        const singles = column.values.map((value) => [value]);
        return column.rows.map((row) =>
          Array.isArray(row) ? row.flatMap((at) => singles[at] ?? []) : (singles[row] ?? []),
        );
      });
      return { labels, rows };
    });
  }

  ranks(order: keyof Manifest["orders"]): Promise<number[]> {
    return this.file(this.manifest.orders[order]);
  }
}
