import { type CommandSpec, committed, dryRunOption } from "../../spec.ts";

export const restoreCommand: CommandSpec<{ dryRun?: boolean }> = {
  usage: "restore <id>",
  description: "Undo a withdrawal",
  options: [dryRunOption()],
  examples: ["eprints restore 42"],
  async run(session, [id = ""], flags) {
    const { restore } = await import("../../../curation/records/withdraw.ts");
    return committed(await restore(await session.open(), id, flags));
  },
};
