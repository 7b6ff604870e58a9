import { join } from "node:path";
import type { Eprint } from "../model/eprint.ts";
import { recordFile } from "../model/ids.ts";
import { error, type Problem } from "../model/problem.ts";
import type { Schema } from "../model/schema.ts";
import { readEprint } from "../model/validate.ts";
import { problemsIn, readYamlFile, type YamlFile } from "../system/yaml/files.ts";
import type { Archive } from "./archive.ts";

/** A record's file and what could be read from it. With errors, `eprint` lacks the bad values. */
export interface StoredRecord {
  source: YamlFile;
  eprint: Eprint;
  problems: Problem[];
}

export function recordFrom(source: YamlFile, id: number, schema: Schema): StoredRecord {
  const { eprint, problems } = readEprint(source.data, schema);
  if (eprint.eprintid !== undefined && eprint.eprintid !== id) {
    const message = `The id is ${eprint.eprintid}, but this folder belongs to record ${id}.`;
    problems.push(
      error("wrong-id", message, `Write ${id}, or move the file.`, { field: "eprintid" }),
    );
  }
  return { source, eprint: { ...eprint, eprintid: id }, problems: problemsIn(source, problems) };
}

export function readRecord(archive: Pick<Archive, "root" | "schema">, id: number): StoredRecord {
  const file = recordFile(id);
  return recordFrom(readYamlFile(join(archive.root, file), file), id, archive.schema);
}
