import { expect, onTestFinished, test } from "vitest";
import { request, textOfReply } from "../../src/system/http.ts";
import { SILENT } from "../../src/system/reporter.ts";
import { listenOnLoopback } from "../e2e/harvesting/support.ts";

const CALLER = {
  settings: { url: "https://example.org/", admin_email: "a@example.org" },
  reporter: SILENT,
};

test.each([undefined, { id: "7" }])(
  "a request names us, and asks a busy server again (%j)",
  async (form) => {
    const agents: string[] = [];
    const { url, stop } = await listenOnLoopback(({ headers }, response) => {
      if (agents.push(headers["user-agent"]) < 3) response.writeHead(503, { "retry-after": "0" });
      response.end("Silt");
    });
    onTestFinished(stop);
    expect(await request(CALLER, url, { silence: 20, form }, textOfReply)).toBe("Silt");
    expect(agents).toEqual(
      Array(3).fill("eprints-static (https://example.org/; mailto:a@example.org)"),
    );
  },
);
