import { messageOf, type Problem, Refusal } from "../../model/problem.ts";

export interface Call {
  name: string;
  args: unknown[];
}

/** What callers use of an error. Copying one between threads would keep only its message. */
export interface Failure {
  message: string;
  stack?: string;
  code?: string;
  syscall?: string;
  problems?: Problem[];
}

export interface Reply {
  result?: unknown;
  failure?: Failure;
}

export function failureOf(cause: unknown): Failure {
  const { stack, code, syscall } = (cause ?? {}) as NodeJS.ErrnoException;
  const problems = cause instanceof Refusal ? cause.problems : undefined;
  return { message: messageOf(cause), stack, code, syscall, problems };
}

export function errorOf({ problems, ...failure }: Failure): Error {
  return problems ? new Refusal(problems) : Object.assign(new Error(failure.message), failure);
}

/** The buffers among some values, and among their items or properties. */
export function buffersIn(values: unknown[]): ArrayBuffer[] {
  const isOpened = (value: unknown): value is object =>
    typeof value === "object" && value !== null && !ArrayBuffer.isView(value);
  return values
    .flatMap((value) => (isOpened(value) ? [value, ...Object.values(value)] : []))
    .filter((value) => value instanceof ArrayBuffer);
}
