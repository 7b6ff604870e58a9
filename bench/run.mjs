// Times import, build and the everyday commands, and the Hugo and Pagefind baseline in turn with them.
// usage: npm run bench -- [FILE.json | PAPERS-FOLDER] [--papers N] [--records N] [--runs N]
//                         [--baseline PEER-BUILD] [--keep DIR]
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { corpusAt, generatedCorpus, paperCorpus } from "./parts/corpora.mjs";
import { Trial } from "./parts/trial.mjs";

const reference = process.env.EPRINTS_REFERENCE_DIR;
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    papers: { type: "string" },
    records: { type: "string" },
    runs: { type: "string", default: "3" },
    baseline: { type: "string", default: reference ? join(reference, "bench/peer-build") : "" },
    keep: { type: "string" },
  },
});
const isDefault = !(positionals[0] || options.papers || options.records);
const { papers, records } = isDefault ? { papers: reference && 1000, records: 10_000 } : options;
const NO_PAPERS = "No papers: set EPRINTS_REFERENCE_DIR, or name a folder of them.";
if (papers && !reference) throw new Error(NO_PAPERS);
if (isDefault && !reference) console.error(NO_PAPERS);
if (!options.baseline) console.error("No baseline: name its peer-build script with --baseline.");

const corpora = [
  ...positionals.map((path) => () => corpusAt(path)),
  ...(papers ? [(scratch) => paperCorpus(join(reference, "bench/papers"), papers, scratch)] : []),
  ...(records ? [(scratch) => generatedCorpus(Number(records), scratch)] : []),
];
if (options.keep && corpora.length > 1)
  throw new Error("--keep keeps one archive: name one corpus.");

for (const makeCorpus of corpora) {
  const scratch = mkdtempSync(join(tmpdir(), "eprints-bench-"));
  try {
    await new Trial(makeCorpus(scratch), scratch, options).run();
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
