import type { LiveEprint } from "../model/public.ts";
import { DOUBTFUL_HYPHEN, stem } from "./analysis.ts";
import { type IndexSource, wholeValueTerms, wordsIn } from "./documents.ts";
import { hasWords } from "./fields.ts";
import { type Postings, WHOLE_VALUES } from "./index-files.ts";

/** A list of integers that the garbage collector need not look into. There are millions. */
class Integers {
  values = new Int32Array(1 << 12);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new Int32Array(this.length * 2);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }
}

interface Word {
  count: number;
  /** The numbers of its terms, or -1 until they are needed. */
  stemmed: number;
  verbatim: number;
}

/** Turns the words of each record into the records of each term. */
export class Inversion {
  /** Each word as it was written. It is stemmed once, however often it occurs. */
  readonly words = new Map<string, Word>();
  readonly terms = new Map<string, number>();
  /** The number of words in each field, over all the records. */
  readonly lengths: number[];

  // A token is one occurrence of a term, and a run is one field of one record. Places are numbered
  // through all the runs, so that a token needs only two numbers: there are millions.
  /** Each token's term, times four, plus how many places it stands after the token before. */
  private readonly tokens = new Integers();
  private place = 0;
  private readonly runs = {
    field: new Integers(),
    id: new Integers(),
    length: new Integers(),
    start: new Integers(),
  };
  /** The places of the tokens, grouped by term, and where each term's group starts. */
  private readonly byTerm: Int32Array;
  private readonly starts: Int32Array;

  /** `eprints` are in order of id. */
  constructor(eprints: LiveEprint[], source: IndexSource) {
    this.lengths = source.fields.map((field, number) => {
      let total = 0;
      for (const eprint of hasWords(field) ? eprints : []) {
        const values = wordsIn(eprint, field, source);
        total += this.addRun(number, eprint.eprintid, values, field.kind === "name");
      }
      return total;
    });
    for (const eprint of eprints) {
      this.startRun(WHOLE_VALUES, eprint.eprintid, 0);
      for (const key of wholeValueTerms(eprint)) this.addToken(this.numberOf(key), 1);
    }
    const tokens = this.tokens.values.subarray(0, this.tokens.length);
    this.starts = new Int32Array(this.terms.size + 1);
    for (const token of tokens) (this.starts[(token >> 2) + 1] as number)++;
    for (let term = 0; term < this.terms.size; term++)
      (this.starts[term + 1] as number) += this.starts[term] as number;
    const next = this.starts.slice();
    this.byTerm = new Int32Array(tokens.length);
    for (let at = 0, place = 0; at < tokens.length; at++) {
      const token = tokens[at] as number;
      place += token & 3;
      this.byTerm[(next[token >> 2] as number)++] = place;
    }
  }

  private numberOf(term: string): number {
    const number = this.terms.get(term) ?? this.terms.size;
    this.terms.set(term, number);
    return number;
  }

  private termOf(text: string, isName: boolean): number {
    let word = this.words.get(text);
    if (!word) {
      word = { count: 0, stemmed: -1, verbatim: -1 };
      this.words.set(text, word);
    }
    word.count++;
    if (isName && word.verbatim < 0) word.verbatim = this.numberOf(text);
    if (!isName && word.stemmed < 0) word.stemmed = this.numberOf(stem(text));
    return isName ? word.verbatim : word.stemmed;
  }

  private addToken(term: number, step: number): void {
    this.tokens.push((term << 2) | step);
    this.place += step;
  }

  /** Its first token must step one place. */
  private startRun(field: number, id: number, length: number): void {
    this.runs.field.push(field);
    this.runs.id.push(id);
    this.runs.length.push(length);
    this.runs.start.push(this.place + 1);
  }

  /** The whole word and its parts share a place, so that a phrase is found in either reading. */
  private addDoubtful(word: string, step: number): void {
    const parts = word.split(DOUBTFUL_HYPHEN);
    this.addToken(this.termOf(parts.join(""), false), step);
    for (const part of parts) this.addToken(this.termOf(part, false), 0);
  }

  /** Gives the number of its words. */
  private addRun(field: number, id: number, values: string[][], isName: boolean): number {
    const length = values.reduce((sum, words) => sum + words.length, 0);
    if (length > 0) this.startRun(field, id, length);
    let step = 1;
    for (const words of values) {
      for (const word of words) {
        if (word.includes(DOUBTFUL_HYPHEN)) this.addDoubtful(word, step);
        else this.addToken(this.termOf(word, isName), step);
        // All the words of one name share a place, so they match as a phrase in any order.
        step = isName ? 0 : 1;
      }
      if (words.length > 0) step++;
    }
    return length;
  }

  /** The run that holds a place, which is `from` or a later one. */
  private runAt(place: number, from: number): number {
    const { values, length } = this.runs.start;
    let [low, high] = [from, length - 1];
    if (low < high && (values[low + 1] as number) > place) return low;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((values[middle] as number) > place) high = middle - 1;
      else low = middle;
    }
    return low;
  }

  /** A term's postings in each field that holds it, and the gaps between its positions there. */
  listsOf(term: string): { postings: Postings[]; positions: number[][] } {
    const number = this.terms.get(term) ?? 0;
    const postings: Postings[] = [];
    const positions: number[][] = [];
    let list: Postings = [Number.NaN, [], [], []];
    let gaps: number[] = [];
    let [lastRun, lastId, lastPlace] = [-1, 0, 0];
    for (let at = this.starts[number] as number; at < (this.starts[number + 1] as number); at++) {
      const place = this.byTerm[at] as number;
      const run = this.runAt(place, Math.max(lastRun, 0));
      if (run === lastRun) (list[2][list[2].length - 1] as number)++;
      else {
        const field = this.runs.field.values[run] as number;
        const id = this.runs.id.values[run] as number;
        if (field !== list[0]) {
          list = [field, [], [], []];
          gaps = [];
          lastId = 0;
          postings.push(list);
          if (field !== WHOLE_VALUES) positions.push(gaps);
        }
        list[1].push(id - lastId);
        list[2].push(1);
        list[3].push(this.runs.length.values[run] as number);
        lastRun = run;
        lastId = id;
        lastPlace = this.runs.start.values[run] as number;
      }
      gaps.push(place - lastPlace);
      lastPlace = place;
    }
    return { postings, positions };
  }
}
