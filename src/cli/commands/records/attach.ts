import { type DocumentFlags, documentInputs, documentOptions } from "../../flags/documents.ts";
import { type CommandSpec, committed, dryRunOption } from "../../spec.ts";

export const attachCommand: CommandSpec<DocumentFlags & { dryRun?: boolean }> = {
  usage: "attach <id> <file...>",
  description: "Add documents to a record",
  options: [...documentOptions(), dryRunOption()],
  examples: [
    "eprints attach 42 data.csv --content supplemental",
    "eprints attach 42 site.zip --unzip --main index.html",
  ],
  async run(session, [id = "", ...files], flags) {
    const { attach } = await import("../../../curation/records/attach.ts");
    return committed(
      await attach(await session.open(), id, documentInputs(session, files, flags), flags),
    );
  },
};
