import type { DocumentMetadata, EprintDocument, StoredFile } from "../../model/document.ts";
import { findClash, likelyMainFile, safeFileName } from "../../model/file-names.ts";
import { quote, refuse, refuseIfErrors, warning } from "../../model/problem.ts";
import { isOpen } from "../../model/public.ts";
import type { Values } from "../../model/schema.ts";
import { ValueReader, withDefaults } from "../../model/values.ts";
import type { Archive } from "../archive.ts";
import type { Transaction } from "../committing/transaction.ts";
import { KEYGEN_HINT, placeFile, READABLE_IN_GIT } from "../sealing/seals.ts";
import { documentFormatOf, mediaTypeOf } from "./media-types.ts";
import { type IncomingFile, stageSource } from "./sources.ts";
import { heldFiles, isLfsPointer, pathOnDisk } from "./stored-files.ts";

/** One document to add. */
export interface DocumentInput {
  /** A file, a folder or an http(s) URL. */
  source: string;
  /** Unpack a .zip into the files of the document. */
  unzip?: boolean;
  /** The file that readers open first, where there are several. */
  main?: string;
  /** Fields of schema/document.yaml, such as `license`, `security` and `date_embargo`. */
  fields?: Values;
}

/** Files that are already staged, with what is known of the document they will make. */
export interface StagedDocument extends Pick<DocumentInput, "source" | "main" | "fields"> {
  files: IncomingFile[];
}

/** The value of `security` that closes a document when no other is chosen. */
export const CLOSED = "staffonly";
const SCHOLAR_LIMIT = 5_000_000;

export async function stageDocuments(
  { archive, changes }: Transaction,
  inputs: DocumentInput[],
): Promise<StagedDocument[]> {
  const staged: StagedDocument[] = [];
  for (const input of inputs) {
    staged.push({
      ...input,
      files: await stageSource(archive, input.source, changes, input.unzip),
    });
  }
  return staged;
}

/** Types a new document's fields and fills in their defaults. */
export function documentMetadata({ schema }: Archive, fields: Values = {}): DocumentMetadata {
  const reader = new ValueReader(schema);
  const advice = "To add a field, define it in schema/document.yaml.";
  const values = reader.fields(schema.documentMetadata, fields, "", advice);
  refuseIfErrors(reader.problems);
  if (values.date_embargo) values.security ??= CLOSED;
  return withDefaults(schema.documentMetadata.values(), values) as DocumentMetadata;
}

/** Puts a staged file in its place in a document, and describes it for the record. */
export async function storeFile(
  transaction: Transaction,
  id: number,
  document: EprintDocument,
  { name, staged }: IncomingFile,
): Promise<StoredFile> {
  const filename = safeFileName(name);
  if (filename !== name.normalize("NFC")) {
    transaction.problems.push(
      warning("file-renamed", `The file ${quote(name)} is kept as ${quote(filename)}.`),
    );
  }
  if (isLfsPointer(staged.path, staged.size)) {
    const hint = "Run `git lfs pull` where it came from, and deposit it again.";
    refuse("lfs-pointer", "This is a Git LFS pointer, not the file that it stands for.", hint, {
      file: name,
    });
  }
  const mime_type = mediaTypeOf(filename, staged.path);
  const file = { filename, filesize: staged.size, mime_type, sha256: staged.sha256 };
  return placeFile(transaction, id, document, file, staged);
}

/** Makes documents of staged files, numbered on from the record's last. */
export async function storeDocuments(
  archive: Archive,
  transaction: Transaction,
  record: { eprintid: number; documents?: EprintDocument[] },
  inputs: StagedDocument[],
): Promise<EprintDocument[]> {
  let pos = Math.max(-1, ...(record.documents ?? []).map((document) => document.pos));
  const documents: EprintDocument[] = [];
  for (const input of inputs) {
    const main = chooseMainFile(input);
    const document: EprintDocument = {
      ...documentMetadata(archive, input.fields),
      pos: ++pos,
      main,
    };
    const files: StoredFile[] = [];
    for (const file of input.files) {
      files.push(await storeFile(transaction, record.eprintid, document, file));
    }
    const mainFile = files.find(({ filename }) => filename === main);
    const format = documentFormatOf(mainFile?.mime_type ?? "");
    if (archive.schema.document.get("format")?.values?.has(format)) document.format ??= format;
    documents.push({ ...document, files });
    if (mainFile) warnAbout(document, mainFile, input.source, transaction);
  }
  return documents;
}

function chooseMainFile({ source: file, files, main }: StagedDocument): string {
  const names = files.map(({ name }) => safeFileName(name));
  const clash = findClash(names);
  if (clash) {
    const message = `${quote(clash[0])} and ${quote(clash[1])} are one name on some systems.`;
    refuse("name-clash", message, "Rename one of them.", { file });
  }
  const chosen =
    main === undefined || names.length === 1 ? likelyMainFile(names) : safeFileName(main);
  if (chosen === undefined)
    refuse("no-files", "There are no files in it.", "Name one that has some.", { file });
  if (!names.includes(chosen)) {
    const hint = `Name one of: ${names.slice(0, 10).join(", ")}`;
    refuse("no-such-main", `The main file ${quote(main)} is not among its files.`, hint, { file });
  }
  return chosen;
}

function warnAbout(
  document: EprintDocument,
  { filename, filesize = 0, mime_type, sealed }: StoredFile,
  file: string,
  { problems, now }: Transaction,
): void {
  const warn = (message: string, hint?: string): number =>
    problems.push(warning("odd-file", message, hint, { file }));
  if (filesize === 0) warn("The file is empty.");
  else if (/\.pdf$/i.test(filename) && mime_type !== "application/pdf") {
    warn(
      "The file is named as a PDF, but is not one.",
      "Open it to see that it is the right file.",
    );
  }
  if (mime_type === "application/pdf" && filesize > SCHOLAR_LIMIT) {
    warn(
      "The file is over 5 MB, the most that Google Scholar indexes.",
      "A smaller PDF would be found.",
    );
  }
  if (!isOpen(document, now)) {
    if (!sealed) warn(READABLE_IN_GIT, KEYGEN_HINT);
  } else if (document.date_embargo) {
    warn(`The embargo ended on ${document.date_embargo}, so the file is open.`);
  }
}

/** Takes a document's files out of the working tree. They stay in git's history. */
export function removeFiles({ changes }: Transaction, id: number, document: EprintDocument): void {
  for (const file of heldFiles(document)) changes.remove(pathOnDisk(id, document.pos, file));
}
