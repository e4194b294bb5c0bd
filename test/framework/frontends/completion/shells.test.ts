// The scripts, in real shells.
import { chmodSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { readProgram } from "../../../../src/framework/runtime/program/load-program.js";
import { BIN, folderWith, hasProgram, mytool, ROOT, run } from "../../../support/cli.js";
import { linkShop } from "../../../support/shop.js";
import { openTerminal } from "../../../support/terminal.js";
import { askShell } from "../terminal-support.js";

let shop: string;
beforeAll(() => void (shop = linkShop()));

/**
 * A PATH on which `mytool` prints the words that it gets. It passes a shell's request through named pipes to this
 * process, which answers as the program would, without the cost of a start at each Tab.
 */
function serveCompletions(): string {
  const folder = folderWith({
    mytool: `#!/bin/sh
      case $1 in
        completion) exec "${process.execPath}" "${BIN}" "$@" ;;
        __complete) shift; printf '%s\\0' "$@" >"$0.request"; exec cat "$0.answer" ;;
        *) printf '<%s>' "$@"; echo ;;
      esac`,
  });
  const [request, answer] = [join(folder, "mytool.request"), join(folder, "mytool.answer")];
  chmodSync(join(folder, "mytool"), 0o755);
  expect(run("mkfifo", [request, answer]).status).toBe(0);
  const own = readProgram(ROOT);
  const program = { ...own, commands: [...own.commands, ...readProgram(shop).commands] };
  const serving = (async () => {
    for (let words; (words = await readFile(request, "utf8")) !== "";)
      await writeFile(answer, await askShell(program, words.split("\0").slice(0, -1)));
  })();
  // An empty request ends the loop.
  onTestFinished(async () => void (await Promise.all([serving, writeFile(request, "")])));
  return `${folder}:${process.env.PATH}`;
}

describe.each([
  ["bash", ["bash", "--noprofile", "--norc"], 'PS1="ready> "; eval "$(mytool completion bash)"'],
  // zsh's own Tab first expands the word at the cursor, whatever the command.
  ["zsh", ["zsh", "-f"], 'PS1="ready> "; eval "$(mytool completion zsh)"; bindkey "^I" complete-word'],
  [
    "fish",
    ["fish", "--no-config", "--private"],
    "function fish_prompt; echo 'ready> '; end; set fish_autosuggestion_enabled 0; mytool completion fish | source",
  ],
])("in %s", (name, argv, load) => {
  test.skipIf(!hasProgram("tmux") || !hasProgram(name))(
    "Tab writes words that the shell reads back right",
    async () => {
      const cwd = folderWith({ "my docs/a b.txt": "", "my file.txt": "" });
      const terminal = openTerminal(argv, cwd, { HOME: cwd, PATH: serveCompletions() });
      // Until the shell shows its prompt, the terminal itself would edit the line, and Tab would be only a character.
      const enter = async (keys: string, result: string | RegExp) => {
        terminal.type(`${keys}\r`);
        const pattern = typeof result === "string" ? result.replace(/[^\w ]/g, "\\$&") : result.source;
        await terminal.see(new RegExp(`${pattern}[^]*\nready>$`));
      };
      await enter(`${load}; echo loaded$HOME`, `loaded${cwd}`);
      const rows = [
        ["mytool acc\tlo\tabc ann", "<account><login><abc><ann>"],
        ["mytool quo\tLe\t1 --spe\tne\t", "<quote><Le Havre><1><--speed><next day>"],
        ["mytool quote 'Le H\t 2 --speed=ex\t", "<Le Havre><2><--speed=express>"],
        ["mytool quote Le\\ \t3 --speed it\t", "<Le Havre><3><--speed><it's: $(late)!>"],
        ['mytool quote Nice 4 --speed "it\t', "<Nice><4><--speed><it's: $(late)!>"],
        ["mytool quote Nice 5 --speed=it\\'s:\t", "<Nice><5><--speed=it's: $(late)!>"],
        ["mytool pack my\\ d\ta\t", "<pack><my docs/a b.txt>"],
        ["mytool pack --file=my\\ f\t --into my\t", /<--file=my file.txt><--into><my docs\/?>/],
        ["mytool pack ~/my\\ f\t --into=my\t", new RegExp(`<${cwd}/my file.txt><--into=my docs/?>`)],
      ] as const;
      for (const [keys, result] of rows) await enter(keys, result);
      const typed = ['"$(touch ran)" ', "`touch ran` ", "$(touch ran)", '"; touch ran; " --spe'];
      for (const [index, words] of typed.entries())
        await enter(`mytool pack ${words}\t\x15echo done${index}$HOME`, `done${index}${cwd}`);
      expect(existsSync(join(cwd, "ran"))).toBe(false);
    },
  );
});

test.skipIf(!hasProgram("tmux") || !hasProgram("zsh"))(
  "zsh also loads the script from a folder of functions",
  async () => {
    const cwd = folderWith();
    writeFileSync(join(cwd, "_mytool"), mytool(["completion", "zsh"]).stdout);
    const terminal = openTerminal(["zsh", "-f"], cwd, { HOME: cwd });
    terminal.type("fpath+=$PWD; autoload compinit; compinit -u; PS1='ready> '\r");
    await terminal.see(/\nready>$/);
    terminal.type("mytool quote --in\t");
    await terminal.see(/--insured +-- Insures the parcel/);
  },
);

test("a completer that prints, and leaves a timer running, neither spoils the answer nor holds it up", () => {
  expect(mytool(["__complete", "bash", "mytool quote Ly", "Ly"])).toMatchObject({
    status: 0,
    stdout: "none\t\nLyon\n",
  });
});

test("a broken plugin gives no warning", () => {
  rmSync(join(shop, "dist"), { recursive: true });
  expect(mytool(["--help"]).stderr).toContain("Warning");
  expect(mytool(["__complete", "bash", "mytool completion z", "z"])).toEqual({
    status: 0,
    stdout: "none\t\nzsh\n",
    stderr: "",
  });
});
