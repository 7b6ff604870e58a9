import { type CommandSpec, committed, dryRunOption, repeatable } from "../../spec.ts";

export const editCommand: CommandSpec<{ set?: string[]; unset?: string[]; dryRun?: boolean }> = {
  usage: "edit <id>",
  description: "Correct a record; with no flags, in your $EDITOR",
  options: [
    repeatable("--set <field=value>", "give a field a value"),
    repeatable("--unset <field>", "remove a field"),
    dryRunOption(),
  ],
  examples: [
    "eprints edit 42 --set volume=12 --unset note",
    "eprints edit 42 --set creators.0.orcid=0000-0002-1825-0097",
    "eprints edit 42 --set documents.0.license=cc_by_4",
  ],
  async run(session, [id = ""], { set = [], unset = [], dryRun }) {
    const archive = await session.open();
    if (set.length + unset.length === 0) {
      const { editInEditor } = await import("./editor.ts");
      return committed(await editInEditor(session, archive, id, { dryRun }));
    }
    const { readSetFlags, unsetFlags } = await import("../../flags/fields.ts");
    const { edit } = await import("../../../curation/records/edit.ts");
    const fields = readSetFlags([...unsetFlags(unset), ...set], archive.schema.eprint);
    return committed(await edit(archive, id, fields, { dryRun }));
  },
};
