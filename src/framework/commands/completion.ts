import { command } from "../api/decorators.js";
import { writeScript } from "../frontends/completion/scripts.js";
import type { Host } from "../runtime/run/frontend.js";

export class CompletionCommand {
  /**
   * Prints the script that gives your shell Tab completion.
   *
   * @remarks
   * It completes commands, flags and values. Load it from your shell's start-up file, as its first lines show. It asks
   * the program at each Tab, so it stays right when commands are added or changed.
   *
   * @param shell - The shell that will load the script.
   * @returns The script.
   * @example
   * `mytool completion bash`
   */
  @command({ builtIn: { inOwnCli: true }, keywords: ["autocomplete"] })
  static completion(shell: "bash" | "zsh" | "fish" | "powershell", host: Host): string {
    return writeScript(shell, host.program.words[0] ?? "mytool");
  }
}
