import type { CommandSpec } from "../../spec.ts";
import { depositOptions } from "./deposit.ts";
import type { DepositFlags } from "./new-record.ts";

export const versionCommand: CommandSpec<DepositFlags> = {
  usage: "version <id> [file...]",
  description: "Add a new version of a record, starting from its details",
  options: depositOptions(),
  examples: ["eprints version 42 revised.pdf --content accepted --set ispublished=inpress"],
  async run(session, [id, ...files], flags) {
    const { runDeposit } = await import("./new-record.ts");
    return runDeposit(session, files, flags, id);
  },
};
