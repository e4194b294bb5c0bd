// What only a real terminal and a real process show: raw mode, signals, and when nothing is asked.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { folderWith, hasProgram, mytool } from "../../../support/cli.js";
import { folderWithKitchen } from "../../../support/kitchen.js";
import { linkShop } from "../../../support/shop.js";
import { openTerminal } from "../../../support/terminal.js";

const [CTRL_C, CTRL_D] = ["\x03", "\x04"];

const kitchen = join(folderWithKitchen(), "kitchen.ts");
beforeAll(() => void linkShop());

/** Runs a shell line on a terminal, with its stdout in a file. Each step waits for a text, and then types. */
async function converse(line: string, steps: [string | RegExp, string][]) {
  const cwd = folderWith();
  const script = `before=$(stty -g); { ${line}; } >out; code=$?; [ "$before" = "$(stty -g)" ] && echo "ended $code."; read`;
  const state = join(cwd, "state");
  const terminal = openTerminal(["bash", "--norc", "-c", script], cwd, { XDG_STATE_HOME: state });
  for (const [text, keys] of steps) {
    await terminal.see(text);
    if (keys !== "") terminal.type(keys);
  }
  const screen = await terminal.see(/ended \d+\./);
  expect(terminal.describe("cursor_flag")).toBe("1");
  return {
    screen,
    status: Number(/ended (\d+)/.exec(screen)?.[1]),
    stdout: readFileSync(join(cwd, "out"), "utf8"),
    commandLine: /without the questions:\n +(.*)/.exec(screen)?.[1],
    history: join(state, "mytool/history/commands.json"),
  };
}

describe.skipIf(!hasProgram("tmux"))("on a terminal", () => {
  test("the questions go to stderr, Esc erases an answer, and stdout has only the result", async () => {
    const { stdout, screen } = await converse("mytool", [
      ["type to search", "quote\r"],
      ["? city:", "Paris\r"],
      ["? boxes:", "\x1b"],
      ["? city: Paris", "\x15Le\t"],
      ["? city: Le Havre", "\r"],
      ["? boxes:", "2\r"],
      ["? Options", "ins\r"],
    ]);
    expect(JSON.parse(stdout)).toEqual({ city: "Le Havre", boxes: 2, insured: true });
    expect(screen).toMatch(
      /^✔ Command: quote\n✔ city: Le Havre\n✔ boxes: 2\n✔ Options to change, if any: insured\n\nTo do/,
    );
  });

  test("keys that come before the question count, and a paste is marked as one", async () => {
    const { stdout } = await converse("mytool wipe --yes", [
      ["", "top"],
      ["? shelf: top", "\x1b[200~\rleft\x1b[201~"],
      ["? shelf: (top\\nleft)", "\r"],
    ]);
    expect(stdout).toBe('wiped "top\\nleft"\n');
  });

  test("a command can still listen to stdin once its questions are over", async () => {
    const { status } = await converse("mytool mcp --interactive", [
      ["Options to change", "\r"],
      ["on standard input and output", `{"jsonrpc":"2.0","id":7,"method":"ping"}\r`],
      ['"ping"', CTRL_D],
    ]);
    expect(status).toBe(0);
  });

  test.each([
    ["mytool", "type to search", CTRL_C],
    ["mytool quote", "? city:", CTRL_C],
    ["mytool quote", "? city:", CTRL_D],
    ["mytool kinds --sure", "? size:", CTRL_C],
    ["mytool wipe top", "cannot be undone", CTRL_C],
  ])("%s: leaving a prompt exits 130, quietly, with the terminal restored", async (line, text, key) => {
    const { status, stdout, screen, history } = await converse(line, [[text, key]]);
    expect([status, stdout, existsSync(history)]).toEqual([130, "", false]);
    expect(screen).not.toMatch(/Error|\n +at /);
  });

  test("a command that swallows Ctrl-C in a confirmation is aborted all the same", async () => {
    const { status, screen } = await converse("mytool nag", [["? First?", CTRL_C]]);
    expect(status).toBe(130);
    expect(screen).toContain("aborted true");
    expect(screen).not.toContain("Second?");
  });

  test("SIGTERM in a list restores the terminal", async () => {
    const cwd = folderWith();
    const script = `sh -c 'echo $$ >pid; exec mytool kinds --sure'; echo "ended $?"; read`;
    const terminal = openTerminal(["bash", "--norc", "-c", script], cwd);
    await terminal.see("? size:");
    process.kill(Number(readFileSync(join(cwd, "pid"), "utf8")));
    await terminal.see("ended 143");
    expect(terminal.describe("cursor_flag")).toBe("1");
  });

  test("run asks for its file, and leaves the rest to the file's commands", async () => {
    const { commandLine, screen } = await converse("mytool run --interactive --yes", [
      ["? file:", `${kitchen}\r`],
      ["? Command:", "give\r"],
      ["? shape:", "zero\r"],
    ]);
    expect(commandLine).toBe(`mytool run ${kitchen} give zero --yes`);
    expect(screen.match(/without the questions/g)).toHaveLength(1);
    expect((await converse(`mytool run ${kitchen}`, [["? Command:", CTRL_C]])).status).toBe(130);
  });

  test.each([
    "CI=1 mytool quote",
    "mytool quote --json",
    "mytool quote --interactive --json",
    "mytool quote --interactive </dev/null",
    "yes | mytool quote --interactive",
    "mytool quote Atlantis",
  ])("%s asks nothing, and says what is missing", async (line) => {
    const { status, screen, stdout } = await converse(line, []);
    expect(status).toBe(2);
    expect(screen + stdout).toMatch(/Missing required values?: .*<boxes>/);
  });
});

describe("with no terminal", () => {
  test.each([
    [["--interactive"], "needs a terminal, outside CI. Missing: the name of a command."],
    [["quote", "Lyon", "1", "--interactive"], "needs a terminal, outside CI. No value is missing"],
    [["wipe", "top"], "pass --yes"],
  ])("%j is a usage error", (argv, message) => {
    expect(mytool(argv, { input: "y\n" })).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });

  test("the program alone prints help", () => {
    expect(mytool([])).toMatchObject({ status: 0, stdout: expect.stringContaining("Usage:") });
  });

  test("--GUI is the gui command", () => {
    const { stdout } = mytool(["gui", "--help"]);
    expect(stdout).toContain("Usage: mytool gui");
    expect(mytool(["--GUI", "--help"]).stdout).toBe(stdout);
    expect(mytool(["account", "login", "--GUI", "--help"]).stdout).toBe(stdout);
    expect(mytool(["quote", "--", "--GUI", "1"]).stdout).toContain('"city":"--GUI"');
  });
});
