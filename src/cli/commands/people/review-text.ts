import type { ReviewQueue, Submission } from "../../../curation/records/review-queue.ts";
import { formatProblem } from "../../../model/problem.ts";
import { withoutForbidden } from "../../../model/text.ts";

function entry(
  { eprintid, citation }: Pick<Submission, "eprintid" | "citation">,
  notes: string[],
): string {
  return [`${eprintid}  ${citation}`, ...notes].join("\n").replaceAll("\n", "\n    ");
}

function byline(action: string, { userid, since }: Pick<Submission, "userid" | "since">): string {
  return [action, userid && `by ${userid}`, since && `on ${since.slice(0, 10)}`]
    .filter(Boolean)
    .join(" ");
}

function notesOn(submission: Submission): string[] {
  const { succeeds, commentary, return_reason, warnings, duplicates } = submission;
  return [
    `${byline("Submitted", submission)}.`,
    succeeds ? `A new version of record ${succeeds}.` : "",
    commentary ? `A commentary on record ${commentary}.` : "",
    return_reason ? `Returned before: ${return_reason}` : "",
    ...duplicates.map(
      ({ eprintid, reason }) => `Likely duplicate of record ${eprintid}: the same ${reason}.`,
    ),
    ...warnings.map((problem) => formatProblem({ ...problem, file: undefined, hint: undefined })),
  ].filter(Boolean);
}

export function describeQueue({ queue, removals }: ReviewQueue): string {
  const entries = [
    ...queue.map((one) => entry(one, notesOn(one))),
    ...removals.map((one) => entry(one, [`${byline("Removal requested", one)}: ${one.reason}`])),
  ];
  return withoutForbidden(entries.join("\n\n"));
}
