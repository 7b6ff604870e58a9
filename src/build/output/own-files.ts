import { digestOfInput } from "../../archive/cache/inputs.ts";
import { error, type Problem, Refusal } from "../../model/problem.ts";
import type { Output, Section } from "./plan.ts";

/**
 * Every section of the site. One of the archive's `overrides` takes the place of a built-in file,
 * but two of its own files that claim one path are refused.
 */
export function withOwnFiles(builtIn: Section[], pages: Output[], overrides: Output[]): Section[] {
  const own = new Map<string, Output>();
  const problems: Problem[] = [];
  const clash = ({ path, source: file }: Output, other = "the site itself"): void => {
    problems.push(error(`This makes /${path}, and so does ${other}.`, "Rename it.", { file }));
  };
  for (const output of [...pages, ...overrides]) {
    const earlier = own.get(output.path);
    if (earlier?.source) clash(output, earlier.source);
    own.set(output.path, output);
  }
  const replacing = new Set(overrides);
  function* unclaimed(section: Section): Iterable<Output> {
    for (const output of section.outputs()) {
      const claimant = own.get(output.path);
      if (!claimant) yield output;
      else if (!replacing.has(claimant)) clash(claimant);
    }
  }
  const ownOutputs = (): Iterable<Output> => {
    if (problems.length > 0) throw new Refusal(problems);
    return own.values();
  };
  const claims = digestOfInput(
    [pages, overrides].map((outputs) => outputs.map(({ path }) => path)),
  );
  return [
    ...builtIn.map((section) => ({
      ...section,
      inputs: section.inputs && (() => [claims, section.inputs?.()]),
      outputs: () => unclaimed(section),
    })),
    { name: "own", outputs: ownOutputs },
  ];
}
