import { notEditable } from "./assignments.ts";
import type { Eprint, Metadata } from "./eprint.ts";
import { isDeepEqual } from "./equality.ts";
import { codeOf } from "./ids.ts";
import { error, type Problem } from "./problem.ts";
import type { Fields, Schema, Values } from "./schema.ts";
import { shorten } from "./text.ts";

/** Sets the counters and times that a change moves. `before` is unset for a new record. */
export function stamped(before: Eprint | undefined, after: Eprint, now: string): Eprint {
  const hasMoved = before?.eprint_status !== after.eprint_status;
  const wasLive = before?.eprint_status === "archive";
  // A live record that was written by hand may lack its datestamp, and gets it here.
  const firstLive = wasLive
    ? (before.lastmod ?? now)
    : after.eprint_status === "archive"
      ? now
      : undefined;
  return {
    ...after,
    rev_number: before ? (before.rev_number ?? 1) + 1 : 1,
    datestamp: after.datestamp ?? firstLive,
    lastmod: now,
    status_changed: hasMoved ? now : after.status_changed,
  };
}

export function changedFields(before: Values, after: Values): string[] {
  const names = new Set([...Object.keys(after), ...Object.keys(before)]);
  return [...names].filter((name) => !isDeepEqual(before[name], after[name]));
}

function lockedChanges(fields: Fields, before: Values, after: Values): Problem[] {
  return changedFields(before, after).flatMap((name) => {
    const field = fields.get(name);
    // A value that was missing or invalid may be mended.
    return field && !field.editable && before[name] !== undefined ? [notEditable(field)] : [];
  });
}

/** The changes in an edit that only other commands may make. */
export function forbiddenEdits(before: Eprint, after: Eprint, schema: Schema): Problem[] {
  const [old, edited] = [before.documents ?? [], after.documents ?? []];
  const problems = lockedChanges(schema.eprint, before, after);
  const positions = (list: typeof old): string => `${list.map(({ pos }) => pos).sort()}`;
  const isRearranged =
    positions(old) !== positions(edited) ||
    old.some((document) => {
      const counterpart = edited.find(({ pos }) => pos === document.pos) ?? {};
      return lockedChanges(schema.document, document, counterpart).length > 0;
    });
  if (isRearranged) {
    const hint = "Use `eprints attach` and `eprints detach`.";
    problems.push(
      error("not-editable", "An edit cannot change which files a record has.", hint, {
        field: "documents",
      }),
    );
  }
  return problems;
}

/** `Withdraw ep00000042: Silt transport in tidal rivers`, then any details. */
export function commitMessage(action: string, eprint: Metadata, details?: string): string {
  const head = action.replace("%", codeOf(Number(eprint.eprintid)));
  const title = shorten(eprint.title ?? "", Math.max(30, 70 - head.length));
  return [title ? `${head}: ${title}` : head, details].filter(Boolean).join("\n\n");
}
