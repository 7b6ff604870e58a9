import { idOfPath } from "../../../model/ids.ts";
import { isError, type Problem } from "../../../model/problem.ts";
import { withoutForbidden } from "../../../model/text.ts";
import { findRepository } from "../../../system/git.ts";

function escaped(text: string, marks: RegExp): string {
  return withoutForbidden(text).replace(marks, encodeURIComponent);
}

/** A problem as GitHub shows it beside a line. `prefix` is the archive's folder in the repository. */
export function annotation(
  { severity, file, line, field, message, hint }: Problem,
  prefix: string,
): string {
  const properties = Object.entries({ file: file && prefix + file, line, title: field })
    .filter(([, value]) => value)
    .map(([name, value]) => `${name}=${escaped(String(value), /[%\r\n:,]/g)}`);
  const text = escaped(hint ? `${message}\n${hint}` : message, /[%\r\n]/g);
  return `::${[severity, properties.join(",")].filter(Boolean).join(" ")}::${text}`;
}

/** GitHub shows only a few warnings, so those of records that a branch left alone are left out. */
export async function annotations(
  root: string,
  problems: Problem[],
  changed?: number[],
): Promise<string> {
  const prefix = (await findRepository(root))?.prefix ?? "";
  const touched = changed && new Set(changed);
  const isShown = (problem: Problem): boolean => {
    const id = idOfPath(problem.file ?? "");
    return isError(problem) || !touched || !id || touched.has(id);
  };
  return problems
    .filter(isShown)
    .map((problem) => annotation(problem, prefix))
    .join("\n");
}
