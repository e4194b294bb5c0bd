import type { CallToolRequest, CallToolResult, ServerContext } from "@modelcontextprotocol/server";
import type { Progress } from "../../api/context.js";
import type { Runner } from "../child/runner.js";
import { Reply } from "./reply.js";
import type { OfferedTool } from "./tools.js";

export interface CallSettings {
  readonly maxResultSize: number;
  /** Whether to agree when a command asks for confirmation. */
  readonly yes: boolean;
}

export async function callTool(
  runner: Runner,
  { command, mayWrite, inputNames }: OfferedTool,
  { params }: CallToolRequest,
  { mcpReq: { signal, notify } }: ServerContext,
  { maxResultSize, yes }: CallSettings,
): Promise<CallToolResult> {
  signal.throwIfAborted();
  const progressToken = params._meta?.progressToken;
  const follow = makeProgressRise();
  const reply = new Reply(maxResultSize);
  let wasStopped = false;
  const data = Object.fromEntries(
    Object.entries(params.arguments ?? {}).map(([key, value]) => [inputNames.get(key) ?? key, value]),
  );
  const request = { kind: "call", command, data, answersYes: yes } as const;
  const run = runner.start(request, (event) => {
    if (event.kind === "progress") {
      const progress = follow(event.progress);
      if (progress !== undefined && progressToken !== undefined && !signal.aborted)
        notify({ method: "notifications/progress", params: { progressToken, ...progress } }).catch(() => undefined);
      return;
    }
    reply.add(event);
    // A command that writes may do its work as it yields, and must not be left half done.
    if (reply.isFull && !mayWrite && !wasStopped) {
      wasStopped = true;
      run.cancel();
    }
  });
  signal.addEventListener("abort", () => run.cancel());
  const outcome = await run.ended;
  return reply.finish(outcome, wasStopped);
}

/** The protocol's progress must rise with each notice, so a stage that counts from zero is stacked on those before it. */
function makeProgressRise(): (update: Progress) => { progress: number; total?: number; message?: string } | undefined {
  let last: { readonly update: Progress; readonly progress: number } | undefined;
  let base = 0;
  return (update) => {
    const { label, total } = update;
    const done = update.done ?? 0;
    const isSameCount = done === (last?.update.done ?? 0);
    if (last !== undefined && isSameCount && label === last.update.label) return undefined;
    if (last !== undefined && base + done <= last.progress) base = last.progress + 1 - (isSameCount ? done : 0);
    last = { update, progress: base + done };
    return {
      progress: base + done,
      ...(typeof total === "number" && { total: base + total }),
      ...(typeof label === "string" && { message: label }),
    };
  };
}
