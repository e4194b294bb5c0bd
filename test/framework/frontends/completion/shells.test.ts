// The scripts, in real shells.
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { folderWith, hasProgram, mytool } from "../../../support/cli.js";
import { linkShop } from "../../../support/shop.js";
import { openTerminal } from "../../../support/terminal.js";

let shop: string;
beforeAll(() => void (shop = linkShop()));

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
      const terminal = openTerminal(argv, cwd, { HOME: cwd });
      // Until the shell shows its prompt, the terminal itself would edit the line, and Tab would be only a character.
      const enter = async (keys: string, result: string | RegExp) => {
        terminal.type(`${keys}\r`);
        const pattern = typeof result === "string" ? result.replace(/[^\w ]/g, "\\$&") : result.source;
        await terminal.see(new RegExp(`${pattern}[^]*\nready>$`));
      };
      await enter(`${load}; echo loaded$HOME`, `loaded${cwd}`);
      const rows = [
        ["mytool acc\tlo\tabc ann", "ann has 3"],
        ["mytool quo\tLe\t1 --spe\tne\t", '{"city":"Le Havre","boxes":1,"speed":"next day"}'],
        ["mytool quote 'Le H\t 2 --speed=ex\t", '{"city":"Le Havre","boxes":2,"speed":"express"}'],
        ["mytool quote Le\\ \t3 --speed it\t", `{"city":"Le Havre","boxes":3,"speed":"it's: $(late)!"}`],
        ['mytool quote Nice 4 --speed "it\t', `{"city":"Nice","boxes":4,"speed":"it's: $(late)!"}`],
        ["mytool quote Nice 5 --speed=it\\'s:\t", `{"city":"Nice","boxes":5,"speed":"it's: $(late)!"}`],
        ["mytool pack my\\ d\ta\t", '{"file":"my docs/a b.txt","into":"."}'],
        ["mytool pack --file=my\\ f\t --into my\t", /\{"file":"my file.txt","into":"my docs\/?"\}/],
        ["mytool pack ~/my\\ f\t --into=my\t", new RegExp(`\\{"file":"${cwd}/my file.txt","into":"my docs/?"\\}`)],
      ] as const;
      for (const [keys, result] of rows) await enter(keys, result);
      const typed = ['"$(touch ran)" ', "`touch ran` ", "$(touch ran)", '"; touch ran; " --spe'];
      for (const [index, words] of typed.entries())
        await enter(`mytool pack ${words}\t\x15echo done${index}$HOME`, `done${index}${cwd}`);
      expect(existsSync(join(cwd, "ran"))).toBe(false);
      expect(terminal.screen()).not.toContain("noise");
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

test("a broken plugin gives no warning", () => {
  rmSync(join(shop, "dist"), { recursive: true });
  expect(mytool(["--help"]).stderr).toContain("Warning");
  expect(mytool(["__complete", "bash", "mytool completion z", "z"])).toEqual({
    status: 0,
    stdout: "none\t\nzsh\n",
    stderr: "",
  });
});
