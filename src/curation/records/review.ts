import type { Eprint, Status } from "../../model/eprint.ts";
import { refuse, warning } from "../../model/problem.ts";
import { commitMessage } from "../../model/revision.ts";
import { requireDepositor, requireEditor, requireSelf } from "../../model/roles.ts";
import { manyLines } from "../../model/text.ts";
import { recommendations } from "../../model/validate.ts";
import type { Archive } from "../../store/archive.ts";
import { type ChangeOptions, transact } from "../../store/committing/transaction.ts";
import { requireRecord } from "../../store/records.ts";
import { actorFor } from "../actor.ts";
import { type ChangeResult, outcome, saveRevision } from "./saving.ts";

const WHERE: Record<Status, [place: string, next: string]> = {
  inbox: ["a draft in the inbox", "To send it for review: eprints submit %"],
  buffer: ["in review", "An editor can run `eprints accept %` or `eprints return %`."],
  archive: ["live", "To take it off the site: eprints withdraw %"],
  deletion: ["withdrawn", "To bring it back: eprints restore %"],
};

function requireStatus({ eprintid, eprint_status }: Eprint, ...wanted: Status[]): void {
  if (wanted.includes(eprint_status)) return;
  const [place, next] = WHERE[eprint_status];
  const needed = WHERE[wanted[0] ?? eprint_status][0];
  refuse(
    "wrong-status",
    `Record ${eprintid} is ${place}, not ${needed}.`,
    next.replaceAll("%", String(eprintid)),
  );
}

function requireReason(reason: string): void {
  if (!manyLines(reason))
    refuse("no-reason", "The reason is empty.", "Say why; it is not published.");
}

export function submit(
  archive: Archive,
  id: string | number,
  options: ChangeOptions = {},
): Promise<ChangeResult> {
  return transact(archive, options, async (transaction) => {
    const stored = requireRecord(archive, id);
    requireStatus(stored.eprint, "inbox");
    requireDepositor(actorFor(archive, transaction.identity), stored.eprint, "submit it");
    const eprint = saveRevision(archive, transaction, stored, {
      ...stored.eprint,
      eprint_status: "buffer",
    });
    transaction.problems.push(...recommendations(eprint, archive.schema));
    return outcome(archive, eprint, commitMessage("Submit %", eprint));
  });
}

export function accept(
  archive: Archive,
  id: string | number,
  options: ChangeOptions = {},
): Promise<ChangeResult> {
  return transact(archive, options, async (transaction) => {
    const stored = requireRecord(archive, id);
    requireEditor(actorFor(archive, transaction.identity), "accept a record");
    requireStatus(stored.eprint, "buffer");
    const eprint = saveRevision(archive, transaction, stored, {
      ...stored.eprint,
      eprint_status: "archive",
      return_reason: undefined,
    });
    transaction.problems.push(...recommendations(eprint, archive.schema));
    return outcome(archive, eprint, commitMessage("Accept %", eprint));
  });
}

/** The reason stays on the record until it is accepted, for the depositor and the next editor. */
export function returnToDepositor(
  archive: Archive,
  id: string | number,
  reason: string,
  options: ChangeOptions = {},
): Promise<ChangeResult> {
  return transact(archive, options, async (transaction) => {
    const stored = requireRecord(archive, id);
    requireEditor(actorFor(archive, transaction.identity), "return a record");
    requireStatus(stored.eprint, "buffer", "archive");
    requireReason(reason);
    if (stored.eprint.eprint_status === "archive") {
      const message = "The record was live. Its page is a tombstone until it is accepted again.";
      transaction.problems.push(warning("was-live", message));
    }
    const eprint = saveRevision(archive, transaction, stored, {
      ...stored.eprint,
      eprint_status: "inbox",
      return_reason: reason,
      removal_request: undefined,
    });
    return outcome(archive, eprint, commitMessage("Return %", eprint));
  });
}

/** Anyone may ask: the author of a work is often not its depositor. */
export function requestRemoval(
  archive: Archive,
  id: string | number,
  reason: string,
  options: ChangeOptions = {},
): Promise<ChangeResult> {
  return transact(archive, options, async (transaction) => {
    const stored = requireRecord(archive, id);
    requireStatus(stored.eprint, "archive");
    requireReason(reason);
    const { key } = actorFor(archive, transaction.identity);
    const { eprintid, removal_request: earlier } = stored.eprint;
    if (earlier && earlier.userid !== key) {
      const hint = `Write to ${archive.settings.admin_email} if you have more to say.`;
      refuse(
        "already-requested",
        `Someone else has already asked for record ${eprintid} to be removed.`,
        hint,
      );
    }
    const eprint = saveRevision(archive, transaction, stored, {
      ...stored.eprint,
      removal_request: { reason, userid: key, time: transaction.now },
    });
    return outcome(archive, eprint, commitMessage("Request the removal of %", eprint));
  });
}

/** For whoever asked and has thought again, or for an editor who declines. */
export function cancelRemoval(
  archive: Archive,
  id: string | number,
  options: ChangeOptions = {},
): Promise<ChangeResult> {
  return transact(archive, options, async (transaction) => {
    const stored = requireRecord(archive, id);
    const { removal_request: request, ...rest } = stored.eprint;
    if (!request) {
      const hint = "`eprints review` lists the requests.";
      refuse("not-requested", `Nobody has asked for record ${rest.eprintid} to be removed.`, hint);
    }
    const actor = actorFor(archive, transaction.identity);
    requireSelf(actor, request.userid ?? "", "cancel someone else's request");
    const eprint = saveRevision(archive, transaction, stored, rest);
    return outcome(archive, eprint, commitMessage("Cancel the request to remove %", eprint));
  });
}
