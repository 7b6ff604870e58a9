import type { ImportOptions } from "../../../exchange/import/import.ts";
import type { MigrateResult } from "../../../exchange/migration/migrate.ts";
import { formatsWith } from "../../../formats/table.ts";
import { arrivalOptions, readingOptions } from "../../flags/import.ts";
import { type CommandSpec, dryRunOption, option } from "../../spec.ts";
import { importOutcome } from "./import-text.ts";

export const importCommand: CommandSpec<ImportOptions> = {
  usage: "import <file...>",
  description: "Bring in many records as one commit",
  options: [
    option("--format <format>", "the files' format, if it cannot be told").choices(
      formatsWith("reader", "migrated"),
    ),
    ...readingOptions(),
    ...arrivalOptions(),
    option("--documents <dir>", "a folder with the records' files; for EPrints, the old server's"),
    option("--download", "EPrints: fetch absent files from the addresses in the export"),
    option("--download-from <url>", "EPrints: fetch them from this server instead"),
    option("--restricted", "keep the attached files closed"),
    dryRunOption(),
  ],
  examples: [
    "eprints import works.bib",
    'eprints import list.csv --map "Paper=title" --date-order dmy --dry-run',
    "eprints import ../subjects.xml ../records.xml.gz --documents ../documents",
  ],
  async run(session, files, flags) {
    const { importFiles } = await import("../../../exchange/import/import.ts");
    const paths = files.map((file) => session.input(file));
    const documents = flags.documents === undefined ? undefined : session.input(flags.documents);
    const result = await importFiles(await session.open(), paths, { ...flags, documents });
    if (!result.report) return importOutcome(result);
    const { reportText } = await import("../../../exchange/migration/report.ts");
    return importOutcome(result, reportText(result as MigrateResult));
  },
};
