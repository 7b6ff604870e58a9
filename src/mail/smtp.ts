import { messageOf, refuse } from "../model/problem.ts";
import { oneLine } from "../model/text.ts";
import type { Archive } from "../store/archive.ts";
import type { Message } from "./message.ts";

export const SMTP_HINT =
  "Set EPRINTS_SMTP_URL to smtps://USER:PASSWORD@HOST or smtp://HOST:587, with any @, /, # or : in the user or password percent-encoded.";

export interface SendFailure {
  /** It holds no address, as the logs of a public repository are public. */
  reason: string;
  /** The server could not be used at all, so no other message would fare better. */
  isGeneral: boolean;
}

export type Send = (message: Message) => Promise<SendFailure | undefined>;

export function isMailSetUp(): boolean {
  return Boolean(process.env.EPRINTS_SMTP_URL?.trim());
}

function serverUrl(): URL {
  const text = process.env.EPRINTS_SMTP_URL?.trim();
  if (!text) refuse("not-configured", "Mail is not set up, so nothing can be sent.", SMTP_HINT);
  const url = /^smtps?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  // The value is never shown, as it holds a password.
  if (!url?.hostname || url.hash || url.pathname.length > 1) {
    refuse("bad-url", "EPRINTS_SMTP_URL is not the address of a mail server.", SMTP_HINT);
  }
  return url;
}

/** Refuses if mail is not set up. It connects only when there is something to send. */
export async function openSmtp({ settings, now }: Archive): Promise<Send> {
  const url = serverUrl();
  const isLocal = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/.test(url.hostname);
  const { createTransport } = await import("nodemailer");
  const transport = createTransport({
    url: url.href,
    // A relay on this machine seldom has a real certificate. Elsewhere a password needs TLS.
    ignoreTLS: isLocal && !url.searchParams.has("requireTLS"),
    requireTLS: !isLocal && url.username !== "",
    connectionTimeout: 30_000,
    socketTimeout: 120_000,
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  return async ({ to, subject, text, headers }) => {
    try {
      await transport.sendMail({
        from: { name: settings.name, address: settings.admin_email },
        to: { name: "", address: to },
        date: now(),
        subject,
        // With bare line feeds, the encoder breaks lines anywhere, and addresses with them.
        text: `${text}\n`.replaceAll("\n", "\r\n"),
        headers,
      });
      return undefined;
    } catch (cause) {
      const { code, command } = cause as { code?: string; command?: string };
      return {
        reason: oneLine(messageOf(cause)).replace(/[^\s<>]+@[^\s<>]+/g, "…"),
        isGeneral: command === "MAIL FROM" || (code !== "EENVELOPE" && code !== "EMESSAGE"),
      };
    }
  };
}
