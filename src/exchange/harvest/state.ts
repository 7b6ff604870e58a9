import { existsSync } from "node:fs";
import { join } from "node:path";
import { refuseIfErrors } from "../../model/problem.ts";
import { asList, field, fieldsOf } from "../../model/schema.ts";
import { ValueReader } from "../../model/values.ts";
import type { Changes } from "../../store/committing/changes.ts";
import { dumpYaml } from "../../system/yaml/data.ts";
import { problemsIn, readYamlFile } from "../../system/yaml/files.ts";

/** It is committed with the records, so that every clone goes on from the same place. */
const STATE_FILE = "harvests.yaml";
const HEADING =
  "# Where each `eprints harvest` goes on from. Remove an entry to start it afresh.\n";

export type HarvestState = {
  url: string;
  set?: string;
  /** The day from which to ask for changes. */
  from?: string;
  /** Where a harvest that broke off would have gone next. */
  resumption_token?: string;
};

const HARVESTS = field("harvests", "compound", {
  multiple: true,
  fields: fieldsOf(
    field("url", "url", { required: true }),
    field("set", "text"),
    field("from", "date"),
    field("resumption_token", "text"),
  ),
});

function readStates(root: string): HarvestState[] {
  const path = join(root, STATE_FILE);
  if (!existsSync(path)) return [];
  const source = readYamlFile(path, STATE_FILE);
  const reader = new ValueReader();
  const states = reader.value(HARVESTS, source.data, "");
  refuseIfErrors(problemsIn(source, reader.problems));
  return asList(states) as HarvestState[];
}

export function loadHarvestState(root: string, url: string, set?: string): HarvestState {
  return readStates(root).find((state) => state.url === url && state.set === set) ?? { url, set };
}

export function saveHarvestState(root: string, changes: Changes, state: HarvestState): void {
  const states = readStates(root);
  const index = states.findIndex(({ url, set }) => url === state.url && set === state.set);
  states[index < 0 ? states.length : index] = state;
  changes.write(STATE_FILE, HEADING + dumpYaml(states));
}
