import type { Context } from "../api/context.js";
import { writeScript } from "../frontends/completion/scripts.js";
import { hostOf } from "../runtime/run/host.js";

/**
 * Prints the script that makes a shell complete commands, flags and values.
 *
 * @remarks
 * Load it from your shell's start-up file, as its first lines show. It asks the program at each Tab, so it stays right
 * when commands are added or changed.
 *
 * @param shell - The shell that will load the script.
 * @returns The script.
 * @example
 * `mytool completion bash`
 * @command
 */
export function completion(shell: "bash" | "zsh" | "fish", context: Context): string {
  return writeScript(shell, hostOf(context).program.words[0] ?? "mytool");
}
