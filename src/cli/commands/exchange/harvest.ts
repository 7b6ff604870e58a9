import type { HarvestOptions } from "../../../exchange/harvest/harvest.ts";
import { arrivalOptions } from "../../flags/import.ts";
import { type CommandSpec, dryRunOption, option } from "../../spec.ts";
import { countsOf, importOutcome } from "./import-text.ts";

export const harvestCommand: CommandSpec<HarvestOptions> = {
  usage: "harvest <url>",
  description: "Bring in what has changed in another repository, through OAI-PMH",
  options: [
    option("--set <spec>", "only this set"),
    option("--from <date>", "changes since this day, rather than since the last harvest"),
    ...arrivalOptions(),
    dryRunOption(),
  ],
  examples: [
    "eprints harvest https://example.org/cgi/oai2",
    "eprints harvest https://example.org/oai/request --set col_1_2 --status buffer",
  ],
  async run(session, [url = ""], flags) {
    const { harvest } = await import("../../../exchange/harvest/harvest.ts");
    const result = await harvest(await session.open(), url, flags);
    return importOutcome(
      result,
      countsOf(result, `${result.updated} updated`, `${result.withdrawn} withdrawn`),
    );
  },
};
