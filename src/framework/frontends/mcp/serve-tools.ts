import { Writable } from "node:stream";
import { McpServer, ProtocolError, ProtocolErrorCode } from "@modelcontextprotocol/server";
import { serveStdio, StdioServerTransport } from "@modelcontextprotocol/server/stdio";
import type { Context } from "../../api/context.js";
import type { Host } from "../../runtime/run/frontend.js";
import { quoteForMessage } from "../../util/escape.js";
import { formatBytes } from "../../util/units.js";
import type { Runner } from "../child/runner.js";
import { callTool, type CallSettings } from "./call-tool.js";
import { chooseTools } from "./tools.js";

/** Each is a process. Further calls wait for their turn. */
const MAX_RUNNING = 8;

/** Serves the program's commands on stdio, until the client leaves or a signal comes. */
export async function serveTools(
  { program, io }: Pick<Host, "program" | "io">,
  runner: Runner,
  context: Context,
  settings: CallSettings & { readonly allow: readonly string[] },
): Promise<void> {
  const { offers, withheld } = chooseTools(program, settings.allow, context.warn);
  const inTurn = makeQueue(MAX_RUNNING);
  const instructions = [
    program.description,
    `Relative paths start from ${process.cwd()}. A result is cut at ${formatBytes(settings.maxResultSize)}.`,
  ].join(" ");

  const makeServer = (): McpServer => {
    const info = { name: program.words[0] ?? "", version: program.version };
    const mcp = new McpServer(info, { instructions: instructions.trim() });
    // Not `registerTool`, which would check the arguments by a second set of rules before they are bound.
    mcp.server.registerCapabilities({ tools: {} });
    mcp.server.setRequestHandler("tools/list", () => ({ tools: [...offers.values()].map(({ tool }) => tool) }));
    mcp.server.setRequestHandler("tools/call", (request, call) => {
      const offer = offers.get(request.params.name);
      if (offer !== undefined) return inTurn(() => callTool(runner, offer, request, call, settings));
      throw new ProtocolError(ProtocolErrorCode.InvalidParams, `Unknown tool ${quoteForMessage(request.params.name)}.`);
    });
    return mcp;
  };

  context.log(`Serving ${offers.size} ${offers.size === 1 ? "tool" : "tools"} on standard input and output.`);
  if (withheld.length > 0) context.log(`These may write or delete, and need --allow: ${withheld.join(", ")}.`);
  const stdout = new Writable({
    write: (chunk: Buffer, _, done) => void io.stdout.write(chunk).then(() => done(), done),
  });
  await new Promise<void>((resolve) => {
    // `serveStdio` takes the transport's `onclose` for itself.
    class Transport extends StdioServerTransport {
      override close(): Promise<void> {
        return super.close().finally(resolve);
      }
    }
    const transport = new Transport(process.stdin, stdout);
    const handle = serveStdio(makeServer, { transport, onerror: ({ message }) => context.warn(message) });
    context.signal.addEventListener("abort", () => void handle.close());
  });
  await runner.stop();
  process.stdin.destroy();
}

function makeQueue(size: number): <Result>(work: () => Promise<Result>) => Promise<Result> {
  const waiting: (() => void)[] = [];
  let free = size;
  return async (work) => {
    if (free > 0) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await work();
    } finally {
      (waiting.shift() ?? (() => free++))();
    }
  };
}
