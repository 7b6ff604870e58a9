import type { KeygenOptions } from "../../../curation/sealing/keygen.ts";
import { type CommandSpec, committed, dryRunOption, option } from "../../spec.ts";

const KEEP_IT = `The identity below is shown once and stored nowhere. Without it, sealed files are lost.
Keep it in two safe places outside the archive, and give it to the build as EPRINTS_AGE_IDENTITY.`;

export const keygenCommand: CommandSpec<KeygenOptions> = {
  usage: "keygen",
  description: "Make a key, so that closed files are encrypted before they reach git",
  options: [
    option("--recipient <age1…>", "add the public half of an existing key, and make none"),
    dryRunOption(),
  ],
  examples: [
    "eprints keygen >> ~/archive-key.txt",
    'eprints keygen --recipient "$(age-keygen -y key.txt)"',
  ],
  async run(session, _, flags) {
    const { keygen } = await import("../../../curation/sealing/keygen.ts");
    const result = await keygen(await session.open(), flags);
    const { identity } = result;
    return { ...committed(result, identity ? KEEP_IT : undefined), output: identity ?? undefined };
  },
};
