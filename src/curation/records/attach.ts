import { refuse } from "../../model/problem.ts";
import { commitMessage } from "../../model/revision.ts";
import { listInWords, plural } from "../../model/text.ts";
import type { Archive } from "../../store/archive.ts";
import { type ChangeOptions, transact } from "../../store/committing/transaction.ts";
import {
  type DocumentInput,
  removeFiles,
  stageDocuments,
  storeDocuments,
} from "../../store/documents/new-documents.ts";
import { recordToChange } from "../actor.ts";
import { type ChangeResult, outcome, saveRevision } from "./saving.ts";

export function attach(
  archive: Archive,
  id: string | number,
  inputs: DocumentInput[],
  options: ChangeOptions = {},
): Promise<ChangeResult> {
  return transact(archive, options, async (transaction) => {
    const stored = recordToChange(archive, transaction.identity, id);
    if (inputs.length === 0)
      refuse("no-files", "There is nothing to attach.", "Name a file, a folder or a URL.");
    const staged = await stageDocuments(transaction, inputs);
    const added = await storeDocuments(archive, transaction, stored.eprint, staged);
    const documents = [...(stored.eprint.documents ?? []), ...added];
    const eprint = saveRevision(archive, transaction, stored, { ...stored.eprint, documents });
    const action = `Attach ${added.length === 1 ? "a document" : plural(added.length, "document")} to %`;
    const details = added.map(({ pos, main }) => `Document ${pos} is ${main}.`).join("\n");
    return outcome(archive, eprint, commitMessage(action, eprint, details));
  });
}

export function detach(
  archive: Archive,
  id: string | number,
  pos: number,
  options: ChangeOptions = {},
): Promise<ChangeResult> {
  return transact(archive, options, async (transaction) => {
    const stored = recordToChange(archive, transaction.identity, id);
    const { eprintid, documents: all = [] } = stored.eprint;
    const document = all.find((one) => one.pos === pos);
    if (!document) {
      const held = listInWords(all.map((one) => `${one.pos} (${one.main ?? "no main file"})`));
      refuse(
        "no-such-document",
        `Record ${eprintid} has no document ${pos}.`,
        `It has ${held || "none"}.`,
      );
    }
    removeFiles(transaction, eprintid, document);
    const documents = all.filter((one) => one !== document);
    const eprint = saveRevision(archive, transaction, stored, { ...stored.eprint, documents });
    const details = document.main && `It was ${document.main}.`;
    return outcome(
      archive,
      eprint,
      commitMessage(`Detach document ${pos} from %`, eprint, details),
    );
  });
}
