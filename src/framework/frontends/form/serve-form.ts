import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Context } from "../../api/context.js";
import type { Host, Io } from "../../runtime/run/frontend.js";
import { Runner } from "../child/runner.js";
import { openHistory } from "../history/history.js";
import { FormApi } from "./api.js";
import { readOpening, splitOwnFlags } from "./opening.js";
import { startServer } from "./server.js";

/** These commands serve until they are stopped, so the form does not offer them. */
const SERVERS = ["gui", "mcp"];

export interface FormSettings {
  readonly words: readonly string[];
  readonly port: number;
  readonly open: boolean;
}

/** Serves the form until Ctrl-C. */
export async function serveForm(host: Host, context: Context, { words, port, open }: FormSettings): Promise<void> {
  const program = {
    ...host.program,
    commands: host.program.commands.filter(({ id, builtIn }) => !(builtIn && SERVERS.includes(id))),
  };
  const { own, rest } = splitOwnFlags(program, words);
  // Flags that stood after the command's name move to the front, where they are bound like any other.
  if (own.length > 0)
    return host.invoke(host.program, "gui", [`--port=${port}`, `--open=${open}`, ...own, "--", ...rest], host.frontend);

  const { io } = host;
  const opening = readOpening(program, words, context.warn);
  const runner = new Runner(host, ["gui"]);
  const api = new FormApi({ ...host, program }, runner, openHistory(program, io.env, context.warn), opening);
  const { signal } = context;
  const server = await startServer(api, port);
  try {
    await io.stdout.write(`${server.address}\n`);
    context.log("The form is at this address. Whoever has it can run commands as you. Ctrl-C stops it.");
    if (open)
      openBrowser(server.makeOneTimeAddress(), io.env, () =>
        context.warn("No browser opened: open the address in one."),
      );
    if (!signal.aborted) await once(signal, "abort");
  } finally {
    server.close();
    await runner.stop();
    await api.close();
  }
}

/** Opens an address with the program that `BROWSER` names, or the system's own. Calls back if that fails. */
function openBrowser(address: string, env: Io["env"], onFailure: () => void): void {
  const system = { darwin: ["open"], win32: ["rundll32", "url.dll,FileProtocolHandler"] }[process.platform as string];
  const [program = "xdg-open", ...words] = env.BROWSER ? [env.BROWSER] : (system ?? []);
  // Detached, so that the Ctrl-C which stops the server does not close the browser.
  spawn(program, [...words, address], { env, stdio: "ignore", detached: true })
    .on("error", onFailure)
    .on("exit", (exitCode) => exitCode === 0 || onFailure())
    .unref();
}
