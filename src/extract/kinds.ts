import type { PublicFile } from "../model/public.ts";
import type { Extract } from "./result.ts";

interface Reading {
  types: string[];
  /** These decide for a file whose media type says nothing, as in many migrated records. */
  extensions: string[];
  reader(): Promise<(path: string) => Promise<Extract>>;
}

const IMAGES = ["jpeg", "png", "gif", "tiff", "webp", "bmp", "jp2", "avif", "heic"];

/** The files that are read, and how. */
export const KINDS = {
  pdf: {
    types: ["application/pdf", "application/x-pdf"],
    extensions: ["pdf"],
    reader: async () => (await import("./pdf.ts")).readPdf,
  },
  docx: {
    types: ["application/vnd.openxmlformats-officedocument.wordprocessingml.document"],
    extensions: ["docx"],
    reader: async () => (await import("./zipped-formats.ts")).readWord,
  },
  odt: {
    types: ["application/vnd.oasis.opendocument.text"],
    extensions: ["odt"],
    reader: async () => (await import("./zipped-formats.ts")).readOpenDocument,
  },
  epub: {
    types: ["application/epub+zip"],
    extensions: ["epub"],
    reader: async () => (await import("./zipped-formats.ts")).readEpub,
  },
  html: {
    types: ["text/html", "application/xhtml+xml"],
    extensions: ["html", "htm", "xhtml"],
    reader: async () => (await import("./text.ts")).readHtml,
  },
  text: {
    types: ["text/plain", "text/markdown", "text/x-tex"],
    extensions: ["txt", "md", "tex"],
    reader: async () => (await import("./text.ts")).readPlainText,
  },
  image: {
    types: [...IMAGES, "x-ms-bmp"].map((name) => `image/${name}`),
    extensions: [...IMAGES, "jpg", "tif"],
    reader: async () => (await import("./thumbnails.ts")).readImage,
  },
} satisfies Record<string, Reading>;

export type Kind = keyof typeof KINDS;

function kindsBy(key: "types" | "extensions"): Map<string, Kind> {
  const kinds = Object.keys(KINDS) as Kind[];
  return new Map(kinds.flatMap((kind) => KINDS[kind][key].map((name) => [name, kind] as const)));
}

const [BY_TYPE, BY_EXTENSION] = [kindsBy("types"), kindsBy("extensions")];
/** Older servers call every Word file the last of these. */
const VAGUE_TYPES = ["", "application/octet-stream", "application/zip", "application/msword"];

export function kindOf({ mime_type, filename }: PublicFile): Kind | undefined {
  const type = BY_TYPE.has(mime_type) ? mime_type : mime_type.replace(/\s*;.*/, "").toLowerCase();
  if (!VAGUE_TYPES.includes(type)) return BY_TYPE.get(type);
  return BY_EXTENSION.get(/\.(\w+)$/.exec(filename)?.[1]?.toLowerCase() ?? "");
}
