import type { Context } from "../api/context.js";
import { command } from "../api/decorators.js";
import type { Integer } from "../api/types.js";
import { CHILD_VARIABLE } from "../frontends/child/messages.js";
import type { Host } from "../runtime/run/frontend.js";

interface GuiOptions {
  /**
   * The port to listen on, at 127.0.0.1. 0 takes a free one.
   * @minimum 0
   * @maximum 65535
   */
  readonly port?: Integer;
  /** Opens the page in your browser. */
  readonly open?: boolean;
}

export class GuiCommand {
  /**
   * Opens a form for each command in your browser.
   *
   * @remarks
   * Prints the page's address, and serves it to this machine alone until Ctrl-C. Adding --GUI to any command line does
   * the same, with its values filled in.
   *
   * @param options - Where to listen.
   * @param words - The command to show first, and any values to fill in.
   * @example
   * `mytool gui`
   * @example
   * `mytool gui --port 8080 --no-open`
   */
  @command({
    builtIn: { inOwnCli: true, forwardsTo: "this-program" },
    keywords: ["form", "browser", "web", "ui", "chart"],
    passThrough: true,
    parameters: { port: { short: false }, open: { short: false } },
  })
  static async gui(
    context: Context,
    host: Host,
    { port = 0, open = true }: GuiOptions,
    ...words: string[]
  ): Promise<void> {
    if (host.io.env[CHILD_VARIABLE]) return (await import("../frontends/child/serve-request.js")).serveRequest(host);
    return (await import("../frontends/form/serve-form.js")).serveForm(host, context, { words, port, open });
  }
}
