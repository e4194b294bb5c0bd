import { spawn } from "node:child_process";
import type { Io } from "../../runtime/run/frontend.js";

/** Opens an address with the program that `BROWSER` names, or the system's own. Calls back if that fails. */
export function openBrowser(address: string, env: Io["env"], onFailure: () => void): void {
  const system = { darwin: ["open"], win32: ["rundll32", "url.dll,FileProtocolHandler"] }[process.platform as string];
  const [program = "xdg-open", ...words] = env.BROWSER ? [env.BROWSER] : (system ?? []);
  // Detached, so that the Ctrl-C which stops the server does not close the browser.
  spawn(program, [...words, address], { env, stdio: "ignore", detached: true })
    .on("error", onFailure)
    .on("exit", (exitCode) => exitCode === 0 || onFailure())
    .unref();
}
