import { type CommandSpec, committed, dryRunOption } from "../../spec.ts";

export const resealCommand: CommandSpec<{ dryRun?: boolean }> = {
  usage: "reseal [id...]",
  description: "Seal closed files to the present keys, and store open ones unsealed",
  options: [dryRunOption()],
  examples: ["eprints reseal", "EPRINTS_AGE_IDENTITY=~/archive-key.txt eprints reseal 42"],
  async run(session, ids, flags) {
    const { reseal } = await import("../../../curation/sealing/reseal.ts");
    return committed(await reseal(await session.open(), ids, flags));
  },
};
