import { error, quote } from "../../model/problem.ts";
import { asList, isValues, type Value } from "../../model/schema.ts";
import { oneLine } from "../../model/text.ts";
import { type EntryReader, type ExportEntry, safeKey, textOf } from "./entries.ts";

/** A subject as EPrints has it: the trees hang from one subject called ROOT. */
export interface ExportedSubject {
  id: string;
  name: string;
  parents: string[];
  depositable: boolean;
}

const LINE = /^([^:]+):(.*):([^:]*):\s*([01]?)$/;
const LINE_END = /\r\n|[\r\n]/;

function isRemark(line: string): boolean {
  return /^\s*(?:#|$)/.test(line);
}

export function looksLikeSubjectList(start: string): boolean {
  const lines = start.split(LINE_END, 200).filter((line) => !isRemark(line));
  const matching = lines.filter((line) => /^\s*[^\s:,;"]+:.*:[^\s:]+:\s*[01]\s*$/.test(line));
  // A table whose last column is a time has colons too, but not in its header.
  return matching.length > lines.length / 2 && matching[0] === lines[0];
}

/** Reads lines of `id:name:parents:depositable`. */
export class SubjectListReader implements EntryReader {
  private text = "";

  write(text: string): ExportEntry[] {
    this.text += text;
    return [];
  }

  end(): ExportEntry[] {
    return this.text.split(LINE_END).flatMap((text, index): ExportEntry[] => {
      if (isRemark(text)) return [];
      const line = index + 1;
      const parts = LINE.exec(text.trim())?.map((part) => part.replace(/%3A/gi, ":"));
      const [, subjectid, name, parents, depositable] = parts ?? [];
      const values = { subjectid, name, parents: parents?.split(","), depositable };
      const hint = "Write id:name:parents:depositable, as in QE:Geology:Q:1";
      const fault = parts
        ? undefined
        : error("bad-subject", `${quote(text)} is not a subject.`, hint, { line });
      return [{ kind: "subject", values, line, fault }];
    });
  }
}

/** Of names in several languages, the one in the archive's own is taken, or else the first. */
export function subjectOf({ values }: ExportEntry, language: string): ExportedSubject | undefined {
  const idOf = (value: Value | undefined): string => safeKey(oneLine(textOf(value) ?? ""));
  const id = idOf(values.subjectid);
  if (!id) return undefined;
  const names = asList(values.name ?? values.name_name).map((one, index) =>
    isValues(one) ? one : { name: one, lang: asList(values.name_lang)[index] },
  );
  const chosen = names.find(({ lang }) => lang === language.split("-")[0]) ?? names[0];
  return {
    id,
    name: oneLine(textOf(chosen?.name) ?? id),
    parents: asList(values.parents).map(idOf).filter(Boolean),
    depositable: /^(?:1|true)$/i.test(textOf(values.depositable) ?? ""),
  };
}
