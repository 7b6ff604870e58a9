import { refuse } from "../../model/problem.ts";
import { wasEverLive } from "../../model/public.ts";
import { commitMessage } from "../../model/revision.ts";
import { requireDepositor, requireEditor } from "../../model/roles.ts";
import { manyLines } from "../../model/text.ts";
import type { Archive } from "../../store/archive.ts";
import { type ChangeOptions, transact } from "../../store/committing/transaction.ts";
import { requireRecord } from "../../store/records.ts";
import { actorFor, recordToChange } from "../actor.ts";
import { type ChangeResult, outcome, saveRevision } from "./saving.ts";

export function withdraw(
  archive: Archive,
  id: string | number,
  reason: string,
  options: ChangeOptions = {},
): Promise<ChangeResult> {
  return transact(archive, options, async (transaction) => {
    const stored = requireRecord(archive, id);
    const { eprintid, eprint_status } = stored.eprint;
    if (eprint_status === "deletion") {
      const hint = `To change the reason: eprints edit ${eprintid} --set withdrawal_reason="…"`;
      refuse("wrong-status", `Record ${eprintid} is already withdrawn.`, hint);
    }
    const actor = actorFor(archive, transaction.identity);
    if (wasEverLive(stored.eprint)) {
      const remedy = `Ask for it with: eprints request-removal ${eprintid} --reason "…"`;
      requireEditor(actor, "withdraw a record that has been live", remedy);
    }
    requireDepositor(actor, stored.eprint, "withdraw it");
    if (!manyLines(reason))
      refuse("no-reason", "A withdrawal needs a reason.", "Readers see it on the record's page.");
    const eprint = saveRevision(archive, transaction, stored, {
      ...stored.eprint,
      eprint_status: "deletion",
      withdrawal_reason: reason,
      removal_request: undefined,
    });
    return outcome(archive, eprint, commitMessage("Withdraw %", eprint, eprint.withdrawal_reason));
  });
}

/** Makes a withdrawn record live again. One that was never live goes back to the inbox. */
export function restore(
  archive: Archive,
  id: string | number,
  options: ChangeOptions = {},
): Promise<ChangeResult> {
  return transact(archive, options, async (transaction) => {
    const stored = recordToChange(archive, transaction.identity, id);
    const { eprintid, eprint_status, datestamp } = stored.eprint;
    if (eprint_status !== "deletion") {
      refuse(
        "wrong-status",
        `Record ${eprintid} is not withdrawn.`,
        `Its status is ${eprint_status}.`,
      );
    }
    const eprint = saveRevision(archive, transaction, stored, {
      ...stored.eprint,
      eprint_status: datestamp ? "archive" : "inbox",
      withdrawal_reason: undefined,
    });
    return outcome(archive, eprint, commitMessage("Restore %", eprint));
  });
}
