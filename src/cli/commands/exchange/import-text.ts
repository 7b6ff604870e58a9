import type { ImportResult } from "../../../exchange/import/import.ts";
import { plural } from "../../../model/text.ts";
import { committed, type Outcome } from "../../spec.ts";

export function countsOf({ imported, skipped, failed }: ImportResult, ...more: string[]): string {
  return `${[`${plural(imported, "record")} imported`, ...more, `${skipped} skipped`, `${failed} failed`].join(", ")}.`;
}

export function importOutcome(result: ImportResult, report = countsOf(result)): Outcome {
  const outcome = committed(result);
  return { ...outcome, summary: `${outcome.summary}\n${report}` };
}
