import { isDeepEqual } from "../model/equality.ts";
import { formatRanges, type IdRanges, outside, parseRanges } from "../model/id-ranges.ts";
import { type Moves, relinked } from "../model/renumbering.ts";
import { isValues, type Schema, type Value, type Values } from "../model/schema.ts";
import { ROUNDS_FILE } from "../store/alert-rounds.ts";
import { decodeText } from "../system/encodings.ts";
import { parseYaml } from "../system/yaml/data.ts";
import { patchYaml } from "../system/yaml/patch.ts";
import { fieldsOfFile, isDataFile, recordIdOf } from "./data-files.ts";

/**
 * Whether a file's ids must follow the records that move. The ledger of `notify` must not: its ids
 * name the published files that ACIS was told of, whichever record comes to have them.
 */
export function namesRecords(file: string): boolean {
  return isDataFile(file) || file === ROUNDS_FILE;
}

/** A list such as `1-41 43`. It is left as it was written unless an id in it has moved. */
function movedRanges(text: string, moves: Moves): string {
  const ranges = parseRanges(text) ?? [];
  const old = [...moves.keys()].sort((a, b) => a - b);
  const absent = new Set(outside(old, ranges));
  const moved = old.filter((id) => !absent.has(id));
  if (moved.length === 0) return text;
  const kept: IdRanges = [];
  for (let [first, last] of ranges) {
    for (const id of moved) {
      if (id < first || id > last) continue;
      kept.push([first, id - 1]);
      first = id + 1;
    }
    kept.push([first, last]);
  }
  const arrived = moved.map((id) => moves.get(id) ?? id);
  return (
    formatRanges(
      arrived,
      kept.filter(([first, last]) => first <= last),
    ) ?? ""
  );
}

function mapItems(list: Value[], map: (item: Values) => Values): Value[] {
  return list.map((item) => (isValues(item) ? map(item) : item));
}

/** A file with its ids and its documents' positions moved: the same buffer if none has. */
export function renumbered(
  file: string,
  content: Buffer,
  schema: Schema,
  { ids, positions }: { ids: Moves; positions?: Moves },
): Buffer {
  const { text } = decodeText(content);
  if (file === ROUNDS_FILE) {
    const moved = text.replace(/(?<=^\d+: *)\d.*/gm, (list) => movedRanges(list, ids));
    return moved === text ? content : Buffer.from(moved);
  }
  const { data } = parseYaml(text);
  if (!isValues(data)) return content;
  const after = relinked(fieldsOfFile(file, schema), data, ids);
  const id = recordIdOf(file);
  if (id && data.eprintid) after.eprintid = ids.get(id) ?? data.eprintid;
  if (positions && Array.isArray(after.documents)) {
    after.documents = mapItems(after.documents, (one) => ({
      ...one,
      pos: positions.get(Number(one.pos)) ?? one.pos,
    }));
  }
  if (!id && Array.isArray(after.subscriptions)) {
    after.subscriptions = mapItems(after.subscriptions, (one) =>
      typeof one.seen === "string" ? { ...one, seen: movedRanges(one.seen, ids) } : one,
    );
  }
  return isDeepEqual(data, after) ? content : Buffer.from(patchYaml(text, data, after));
}
