import type { Memory } from "../archive/cache/memory.ts";
import type { Reporter } from "../archive/context.ts";
import type { Extracts } from "../archive/extraction/extracts.ts";
import type { IndexedSegment } from "../archive/indexing/segments.ts";
import type { Authors } from "../model/authors.ts";
import type { Listing } from "../model/directory/candidates.ts";
import type { Problem } from "../model/problem.ts";
import type { LiveEprint, PublicEprint, PublicFile, PublicPerson } from "../model/public.ts";
import type { Schema } from "../model/schema.ts";
import type { SchemaSource } from "../model/schema-reader.ts";
import type { Settings } from "../model/settings.ts";
import type { Columns } from "./columns.ts";
import type { Content, Output } from "./output/plan.ts";
import type { Phrases } from "./render/phrases.ts";

/** All that a planner is given. No stored record can be reached from it. */
export interface Site {
  settings: Settings;
  schema: Schema;
  schemaSource: SchemaSource;
  phrases: Phrases;
  /** Whether the records in the buffer are shown as if they were live. */
  preview: boolean;
  /** Live records and tombstones, in order of id. */
  eprints: PublicEprint[];
  live: LiveEprint[];
  /** The live records that appear in views. */
  listed: LiveEprint[];
  byId: Map<number, PublicEprint>;
  /** The paths of the pages that the archive wrote itself. */
  ownPages: string[];
  people: PublicPerson[];
  /** The people whom the deposit form may offer. */
  listings: Listing[];
  authors: Authors;
  /** An open document's file. The build is refused if the bytes are not the ones deposited. */
  contentOf(id: number, pos: number, file: PublicFile): Content;
  extracts: Extracts;
  index(eprints: LiveEprint[]): Promise<IndexedSegment[]>;
  reporter: Reporter;
  /** A page made from a template. `present` must use nothing that is not among the inputs. */
  page(path: string, template: string, inputs: unknown[], present: () => object): Output;
  memory: Memory;
  columns: Columns;
  warn(problem: Problem): void;
}

/** Lists some of the site's files, without making them. */
export type Planner = (site: Site) => Iterable<Output>;
