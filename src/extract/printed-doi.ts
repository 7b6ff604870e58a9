import { stat } from "node:fs/promises";
import { firstPageText } from "./pdf.ts";

/** The DOI is only a convenience, and a depositor is waiting. */
const MOST_SECONDS = 3;

/** The DOI that a first page gives as its own: one that is labelled, and above any references. */
export function doiOnPage(text: string): string | undefined {
  const [front = ""] = text.split(/^\s*(?:References|Bibliography)\s*$/im);
  const found = /(?:\bdoi\b[:\s]*|doi\.org\/)(10\.\d{4,9}\/\S+)/i.exec(front)?.[1];
  const doi = found?.replace(/[.,;:”"'\]]+$/, "");
  // A closing bracket belongs to the DOI only if it opened one.
  return doi?.includes("(") ? doi : doi?.replace(/[.,;]*\)$/, "");
}

/** The DOI printed on the first of some files that is a PDF. A file that cannot be read has none. */
export async function doiInPdf(
  sources: string[],
): Promise<{ file: string; doi: string } | undefined> {
  const file = sources.find((source) => /\.pdf$/i.test(source));
  const stats = file ? await stat(file).catch(() => undefined) : undefined;
  if (!file || !stats?.isFile()) return undefined;
  const doi = doiOnPage(await firstPageText(file, MOST_SECONDS).catch(() => ""));
  return doi ? { file, doi } : undefined;
}
