import { plural } from "../../../model/text.ts";
import { type CommandSpec, option } from "../../spec.ts";
import { wholeNumber } from "../../usage.ts";

export const searchCommand: CommandSpec<{ limit: string }> = {
  usage: "search <query...>",
  description: "Find live records, as the site's search does",
  options: [option("--limit <n>", "the most results to print").default("20")],
  examples: [
    "eprints search silt",
    `eprints search '"sea level" year:2015.. -type:thesis'`,
    "eprints search --limit 5 -- silt -clay",
  ],
  async run(session, words, flags) {
    const limit = wholeNumber(flags.limit, "--limit");
    const { searchArchive } = await import("../../../store/indexing/searching.ts");
    const result = await searchArchive(await session.open(), words.join(" "), { limit });
    const { total, results, suggestion, problems } = result;
    const shown = results.length < total ? `; these are the first ${results.length}` : "";
    return {
      json: result,
      problems,
      output: results.map(({ eprintid, citation }) => `${eprintid}\t${citation}`).join("\n"),
      summary: `${plural(total, "record")} found${shown}.${suggestion ? ` Did you mean: ${suggestion}` : ""}`,
    };
  },
};
