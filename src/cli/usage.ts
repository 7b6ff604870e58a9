/** Wrong usage, which exits with 2. */
export class UsageError extends Error {}

export function wholeNumber(text: string, what: string): number {
  if (!/^\d{1,9}$/.test(text))
    throw new UsageError(`${what} must be a whole number, not "${text}".`);
  return Number(text);
}
