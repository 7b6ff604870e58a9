// What reading one file may cost. docs/documents.md states them all.

export const MOST_BYTES = 500 * 2 ** 20;
/** About 3,000 pages. */
export const MOST_CHARACTERS = 10_000_000;
/** Of all of a record's files together, because one record is indexed in one piece. */
export const MOST_CHARACTERS_OF_RECORD = 3 * MOST_CHARACTERS;
/** How much of a text or markup file is looked at, or of the parts of a zipped one together. */
export const MOST_MARKUP_BYTES = 100_000_000;
export const MOST_MEMORY_BYTES = 2 ** 30;

/** In seconds. */
export interface TimeLimits {
  /** For the text of one page. */
  page: number;
  /** To draw the first page. */
  drawing: number;
  /** For all of a file's text. */
  file: number;
}

/** For one image, or one file or part of markup. */
export const SECONDS_FOR_WHOLE = 60;

export const TIME_LIMITS: TimeLimits = { page: 20, drawing: 20, file: 300 };
