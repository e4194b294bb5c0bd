import type { Context } from "../annotations/context.js";
import { command } from "../annotations/decorators.js";
import type { ByteSize } from "../annotations/types.js";
import { CHILD_VARIABLE } from "../child/messages.js";
import { hostOf } from "../run/host.js";

interface McpOptions {
  /** A command to offer although it writes or deletes. Naming a destructive command confirms its runs. */
  readonly allow?: readonly string[];
  /**
   * The most of a result that a call returns. A longer one is cut, and says so.
   * @minimum 100
   * @maximum 100000000
   */
  readonly maxResultSize?: ByteSize;
  /** Answers yes to any question that a command asks as it runs. */
  readonly yes?: boolean;
}

/**
 * Serves the commands as Model Context Protocol tools, on standard input and output.
 *
 * @remarks
 * An MCP client starts this, and each call runs in a process of its own. A command that writes or deletes is offered
 * only when --allow names it. The framework's own commands never are.
 *
 * @param options - What to offer, and how much to return.
 * @example
 * `mytool mcp`
 * @example
 * `mytool mcp --max-result-size 1MB`
 * @command
 */
export async function mcp(
  { allow = [], maxResultSize = 100_000, yes = false }: McpOptions,
  context: Context,
): Promise<void> {
  const host = hostOf(context);
  if (host.io.env[CHILD_VARIABLE]) return (await import("../child/serve-request.js")).serveRequest(host);
  return (await import("../mcp/serve-tools.js")).serveTools(host, context, allow, { maxResultSize, yes });
}

command({ parameters: { allow: { short: false }, maxResultSize: { short: false }, yes: { short: false } } })(mcp);
