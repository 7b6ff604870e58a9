import { type CommandSpec, committed, dryRunOption } from "../../spec.ts";
import { wholeNumber } from "../../usage.ts";

export const detachCommand: CommandSpec<{ dryRun?: boolean }> = {
  usage: "detach <id> <pos>",
  description: "Take a document off a record; it stays in git's history",
  options: [dryRunOption()],
  examples: ["eprints detach 42 1"],
  async run(session, [id = "", pos = ""], flags) {
    const position = wholeNumber(pos, "A document's position");
    const { detach } = await import("../../../curation/records/attach.ts");
    return committed(await detach(await session.open(), id, position, flags));
  },
};
