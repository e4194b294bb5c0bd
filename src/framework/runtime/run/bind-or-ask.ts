import { UsageError } from "../../api/errors.js";
import type { Request } from "../../frontends/prompts/prompt-mode.js";
import { bindValues, type Values } from "../bind/bind.js";
import { BindError } from "../bind/raw-values.js";
import { relaysWords } from "./host.js";
import type { Session } from "./session.js";

/** Binds what was given. Where a person is there, it first asks: for all under `--interactive`, else for what is missing. */
export async function bindOrAsk(request: Request, session: Session): Promise<Values> {
  const { spec, hooks, parsed, rawValues } = request;
  const isInteractive = parsed.globals.interactive === true && !relaysWords(spec);
  if (!(isInteractive && session.canAsk)) {
    const bound = await bindValues(spec, rawValues, hooks).catch((error: unknown) => {
      if (error instanceof BindError) return error;
      throw error;
    });
    if (isInteractive) {
      const advice = bound instanceof BindError ? bound.message : "No value is missing: run it without that flag.";
      throw new UsageError(`${explainNoPrompts(session)} ${advice}`);
    }
    if (!(bound instanceof BindError)) return bound;
    // With a wrong value among them, the answers would be typed for nothing.
    const isAskable = (name: string | undefined): boolean =>
      spec.inputs.some((input) => input.name === name && !input.hidden);
    if (!session.canAsk || !bound.problems.every(({ kind, input }) => kind === "missing" && isAskable(input)))
      throw bound;
  }
  const { askForValues } = await import("../../frontends/prompts/prompt-mode.js");
  return bindValues(spec, await askForValues(request, session), hooks);
}

export function explainNoPrompts({ isJson }: Session): string {
  return `--interactive ${isJson ? "cannot ask when the output is JSON" : "needs a terminal, outside CI"}.`;
}
