import lunr from "lunr";
import { fold } from "../model/text.ts";

// These scripts put no spaces between words. Each sign is indexed, and a word is found as a phrase.
const UNSPACED =
  "[\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}ー]";
/** A longer run, such as a gene sequence, is cut into words of this length. */
const LONGEST_WORD = 64;
const SYMBOL_NAME = "[a-z](?:\\+\\+|#)(?![a-z\\d])";
const WORD = new RegExp(
  `${UNSPACED}|${SYMBOL_NAME}|(?:(?!${UNSPACED})[\\p{L}\\p{N}\\p{M}]){1,${LONGEST_WORD}}`,
  "giu",
);
const ASCII_WORD = new RegExp(`${SYMBOL_NAME}|[a-z\\d]{1,${LONGEST_WORD}}`, "g");
const IS_UNSPACED = new RegExp(`^${UNSPACED}$`, "u");

/** The words of a text, without case or accents. No word is too common to keep. */
export function wordsOf(text: string): string[] {
  // Most text is ASCII but for its punctuation, and needs neither folding nor Unicode's tables.
  const isPlain = !/[^\n -~\u2010-\u2022]/.test(text);
  return (isPlain ? text.toLowerCase().match(ASCII_WORD) : fold(text).match(WORD)) ?? [];
}

/** In full text, this stands for a hyphen at a line's end that may or may not belong to its word. */
export const DOUBTFUL_HYPHEN = "\u2010";

/** Like `wordsOf`, but the words on either side of a doubtful hyphen stay together, with it. */
export function wordsOfFullText(text: string): string[] {
  const words: string[] = [];
  for (const piece of text.split(DOUBTFUL_HYPHEN)) {
    const next = wordsOf(piece);
    const isJoined = next.length > 0 && (words.at(-1)?.length ?? LONGEST_WORD) < LONGEST_WORD;
    if (isJoined) words[words.length - 1] += DOUBTFUL_HYPHEN + next[0];
    for (let at = isJoined ? 1 : 0; at < next.length; at++) words.push(next[at] as string);
  }
  return words;
}

/** Where each word is in a text as it was written. */
export function* locateWords(text: string): Iterable<{ word: string; start: number; end: number }> {
  for (const { 0: written, index } of text.matchAll(WORD)) {
    yield { word: fold(written), start: index, end: index + written.length };
  }
}

export function isUnspaced(word: string): boolean {
  return IS_UNSPACED.test(word);
}

/** The term under which a word of prose is indexed. Names are indexed as they are. */
export function stem(word: string): string {
  if (/^[a-z]{3,40}$/.test(word)) return lunr.stemmer(new lunr.Token(word, {})).toString();
  // Arabic joins its article to the word.
  return word.replace(/^[وب]?ال(?=...)/, "");
}

/** The term that lets "Okafor, N" find Ngozi Okafor. */
export function initialTerm(word: string): string {
  return `${[...word][0]}.`;
}

/** A short term that stands for a whole title or DOI, and that no word can equal. */
function wholeValueTerm(text: string): string {
  let [high, low] = [0x811c9dc5, 0x1234567];
  for (let index = 0; index < text.length; index++) {
    high = Math.imul(high ^ text.charCodeAt(index), 0x01000193);
    low = Math.imul(low ^ text.charCodeAt(index), 0x5bd1e995) ^ (low >>> 15);
  }
  return `=${(high >>> 0).toString(36)}${((low >>> 0) % 46656).toString(36)}`;
}

export function titleTerm(words: string[]): string {
  return wholeValueTerm(words.join(" "));
}

export function doiTerm(doi: string): string {
  return wholeValueTerm(doi.toLowerCase());
}
