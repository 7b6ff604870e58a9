import { readFileSync } from "node:fs";
import { join } from "node:path";
import { statsOf } from "../../system/symlinks.ts";
import { readYamlFile, type YamlFile } from "../../system/yaml/files.ts";
import { keep, recall } from "./memo.ts";

/** Every command reads the schema, and parsing it would be a tenth of a quick one's time. */
export function readSchemaFile(root: string, file: string): YamlFile {
  const path = join(root, file);
  const text = statsOf(path)?.isFile() ? readFileSync(path, "utf8") : undefined;
  const saved = text === undefined ? undefined : recall<{ data: unknown }>(root, file, text);
  if (saved) return { file, text: text as string, data: saved.data, isParsed: true, problems: [] };
  const read = readYamlFile(path, file);
  if (read.problems.length === 0 && read.text === text) keep(root, file, text, { data: read.data });
  return read;
}
