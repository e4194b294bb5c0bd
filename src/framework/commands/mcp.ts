import type { Context } from "../api/context.js";
import { command } from "../api/decorators.js";
import type { ByteSize, FolderPath } from "../api/types.js";
import { CHILD_VARIABLE } from "../frontends/child/messages.js";
import type { Host } from "../runtime/run/frontend.js";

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
  /**
   * A built package whose commands to serve, such as a program of your own.
   * @defaultValue this program, with its plugins
   * @short p
   */
  readonly project?: FolderPath;
}

export class McpCommand {
  /**
   * Serves the commands as Model Context Protocol tools.
   *
   * @remarks
   * An MCP client starts this and talks to it on standard input and output. Each call runs in a process of its own. A
   * command that writes or deletes is offered only when --allow names it. The framework's own commands never are.
   *
   * @param options - What to offer, and how much to return.
   * @example
   * `mytool mcp`
   * @example
   * `mytool mcp --max-result-size 1MB`
   */
  @command({
    builtIn: {},
    keywords: ["ai", "agent", "llm"],
    parameters: { allow: { short: false }, maxResultSize: { short: false }, yes: { short: false } },
  })
  static async mcp(
    { allow = [], maxResultSize = 100_000, yes = false, project }: McpOptions,
    context: Context,
    host: Host,
  ): Promise<void> {
    const program =
      project === undefined
        ? host.program
        : (await import("../reports/schema/choose-program.js")).chooseProgram({ project }, context, host);
    if (host.io.env[CHILD_VARIABLE])
      return (await import("../frontends/child/serve-request.js")).serveRequest({ ...host, program });

    const [{ Runner }, { serveTools }] = await Promise.all([
      import("../frontends/child/runner.js"),
      import("../frontends/mcp/serve-tools.js"),
    ]);
    const runner = new Runner(host, project === undefined ? ["mcp"] : ["mcp", `--project=${project}`]);
    return serveTools({ program, io: host.io }, runner, context, { allow, maxResultSize, yes });
  }
}
