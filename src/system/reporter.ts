/** Where long work says how it is getting on. */
export interface Reporter {
  note(text: string): void;
  /** `total` is unset where it cannot be known. */
  progress(task: string, done: number, total?: number): void;
}

export const SILENT: Reporter = { note: () => {}, progress: () => {} };
