import { plural } from "../../../model/text.ts";
import { type CommandSpec, option } from "../../spec.ts";

export const unsealCommand: CommandSpec<{ out?: string }> = {
  usage: "unseal <id>",
  description: "Write readable copies of a record's files, with the key in EPRINTS_AGE_IDENTITY",
  options: [option("--out <dir>", "a folder outside the archive, in place of a temporary one")],
  examples: ["EPRINTS_AGE_IDENTITY=~/archive-key.txt eprints unseal 42 --out ~/review"],
  async run(session, [id = ""], { out }) {
    const { unseal } = await import("../../../curation/sealing/unseal.ts");
    const result = await unseal(await session.open(), id, { out: out && session.output(out) });
    const summary = `Wrote ${plural(result.files.length, "file")} to ${result.out}. The archive is unchanged.`;
    return { json: result, output: result.files.join("\n"), summary };
  },
};
