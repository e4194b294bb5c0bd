// Joins the runtime to the parts of mytool that lie above it. Every entry point passes these in.
import { answerShell } from "../framework/frontends/completion/answer.js";
import type { Services } from "../framework/runtime/run/frontend.js";

export const SERVICES: Services = {
  loadPrompts: async (io) =>
    (await import("../framework/frontends/prompts/terminal/terminal-prompts.js")).getTerminalPrompts(io),
  loadTextReader: async () => (await import("../lib/columns/read/read-text-rows.js")).readTextRows,
  // Not loaded on use: that alone would make an answer slower than `--help`.
  complete: answerShell,
};
