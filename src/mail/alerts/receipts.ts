import { rmSync } from "node:fs";
import { type Round, type Subscription, unseen, withSeen } from "../../model/subscriptions.ts";
import { readState, statePath, writeState } from "../../store/state.ts";

/** A digest that has gone. It is kept on this machine until a commit says so. */
export interface Receipt {
  key: string;
  time: string;
  /** Those that it answered; empty text for the subscription to every record. */
  queries: string[];
  ids: number[];
}

const SAVED = "alerts-sent";

export function loadReceipts(root: string): Receipt[] {
  return readState<Receipt[]>(root, SAVED) ?? [];
}

export function saveReceipts(root: string, receipts: Receipt[]): void {
  if (receipts.length > 0) writeState(root, SAVED, receipts);
  else rmSync(statePath(root, SAVED), { force: true });
}

/** A record that one of a person's subscriptions brought them is no news to the others. */
export function afterDigest(
  subscription: Subscription,
  receipt: Receipt,
  rounds: Round[],
): Subscription {
  if (subscription.every === "never") return subscription;
  const marked = withSeen(subscription, unseen(subscription, rounds, receipt.ids));
  const isLatest =
    receipt.queries.includes(subscription.query ?? "") &&
    receipt.time > (subscription.last_sent ?? "");
  return isLatest ? { ...marked, last_sent: receipt.time } : marked;
}
