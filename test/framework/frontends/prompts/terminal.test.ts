import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { folderWith, hasProgram, mytool, shell } from "../../../support/cli.js";
import { linkShop } from "../../../support/shop.js";
import { openTerminal } from "../../../support/terminal.js";

const [DOWN, UP, CTRL_C, CTRL_D] = ["\x1b[B", "\x1b[A", "\x03", "\x04"];

let shop: string;
beforeAll(() => void (shop = linkShop()));

/** Runs a shell line on a terminal, with its stdout in a file. Each step waits for a text, and then types. */
async function converse(line: string, steps: [string | RegExp, string][], env: Record<string, string> = {}) {
  const cwd = folderWith({ "my docs/a b.txt": "", "shop.json": '{ "boxes": 4 }' });
  const script = `before=$(stty -g); { ${line}; } >out; code=$?; [ "$before" = "$(stty -g)" ] && echo "ended $code."; read`;
  const state = env.XDG_STATE_HOME ?? join(cwd, "state");
  const terminal = openTerminal(["bash", "--norc", "-c", script], cwd, { XDG_STATE_HOME: state, ...env });
  for (const [text, keys] of steps) {
    await terminal.see(text);
    if (keys !== "") terminal.type(keys);
  }
  const screen = await terminal.see(/ended \d+\./);
  expect(terminal.describe("cursor_flag")).toBe("1");
  return {
    screen,
    terminal,
    cwd,
    status: Number(/ended (\d+)/.exec(screen)?.[1]),
    stdout: readFileSync(join(cwd, "out"), "utf8"),
    commandLine: /without the questions:\n +(.*)/.exec(screen)?.[1],
    history: join(state, "mytool/history/commands.json"),
  };
}

describe.skipIf(!hasProgram("tmux"))("on a terminal", () => {
  test("a narrow terminal breaks no word of the lists", async () => {
    const { status } = await converse("stty cols 30; (trap : INT; mytool); code=$?; stty cols 120; (exit $code)", [
      [/\n {2}bench simd\n[^]*type to search\n↑↓ navigate • ⏎ select/, "datasets randn\r"],
      [/↑↓ navigate • space select\n⏎ submit/, CTRL_C],
    ]);
    expect(status).toBe(130);
  });

  test("the program alone lists commands, asks, shows the line, and keeps stdout for the result", async () => {
    const { stdout, commandLine, screen } = await converse("mytool", [
      ["type to search", "deliv"],
      [/❯ quote +Quotes a delivery/, "\r"],
      ["Where the parcel goes.", "Le\t"],
      ["? city: Le Havre", "\r"],
      ["? boxes:", "2\r"],
      [/speed +- +How fast it travels/, ` ${DOWN} \r`],
      ["? speed:", "next\r"],
      ["? insured? (Y/n)", "\r"],
    ]);
    expect(commandLine).toBe("mytool quote 'Le Havre' 2 --speed 'next day' --insured");
    expect(screen).not.toContain("internal");
    expect(shell(commandLine!).stdout).toBe(stdout);
  });

  test("only what is missing is asked, and a bad answer is explained and asked again", async () => {
    const { stdout, screen } = await converse("mytool quote --insured", [
      ["? city:", "\r"],
      ["A value is needed.", "Atlantis\r"],
      ["nobody delivers there.", "Lyon\r"],
      ["? boxes:", "1.5\r"],
      ["expected an integer", "0\r"],
      ["expected at least 1", `${UP}`],
      ["? boxes: 0", "\x7f7\r"],
    ]);
    expect(JSON.parse(stdout)).toEqual({ city: "Lyon", boxes: 7, insured: true });
    expect(screen).not.toContain("Options");
  });

  test("the environment and the config file count as given, and are not copied into the line", async () => {
    const { stdout, commandLine } = await converse("SHOP_CITY=Nice mytool quote --config shop.json --interactive", [
      [/city +Nice \(given\).*\n.*boxes +4 \(given\)/, "ai\r"],
      ["if any: none", ""],
    ]);
    expect(JSON.parse(stdout)).toEqual({ city: "Nice", boxes: 4 });
    expect(commandLine).toBe("mytool quote --config=shop.json");
  });

  test("--interactive fills in what was typed, and asks again for what was wrong", async () => {
    const { commandLine } = await converse("mytool quote Lyon many --note hi --interactive", [
      [/"many".*expected an integer[^]*\? city: \(Lyon\)/, "\r"],
      ["? boxes:", "3\r"],
      [/note +hi \(given\)/, "4\r"],
      ["? note: (hi)", "\x7f\r"],
      ["? note: (hi)\n> A value is needed", "\r"],
    ]);
    expect(commandLine).toBe("mytool quote Lyon 3 --note hi");
  });

  test("each type has its question", async () => {
    const { stdout, commandLine } = await converse("mytool kinds", [
      ["? sure? (y/N)", "n\r"],
      ["? size:", `${DOWN}\r`],
      ["? colours:", ` ${DOWN}${DOWN} \r`],
      ["? counts #1:", "-1\r"],
      ["? counts #2:", "x\r"],
      ["expected an integer", "\r"],
      ["? labels key:", "a b\r"],
      ["? labels a b:", "1.5\r"],
      ["? labels key:", "\r"],
      [/labels key: \(no more\)\n[^]*\? point #1 of 2:/, "1\r"],
      ["? point #2 of 2:", "-2\r"],
      ["? Give people #1?", "y\r"],
      ["? people #1 name:", "007\r"],
      ["? people #1 age:", "7\r"],
      ["? Give people #2?", "\r"],
    ]);
    expect(JSON.parse(stdout)).toEqual({
      sure: false,
      size: "large",
      colours: ["red", "blue"],
      counts: [-1],
      labels: { "a b": 1.5 },
      point: [1, -2],
      people: [{ name: "007", age: 7 }],
    });
    expect(shell(commandLine!).stdout).toBe(stdout);
  });

  test("paths are completed, ~ is the home folder, and an object is asked as a group", async () => {
    const { stdout } = await converse("HOME=/home/shop mytool pack --interactive", [
      ["? file:", "my\t"],
      ["? file: my docs/", "\t"],
      ["? file: my docs/a b.txt", "\r"],
      [/db +\{host, port\}/, ` ${DOWN} \r`],
      ["? into: (.)", "~/out\r"],
      ["? db.host:", "\r"],
      ["A value is needed", "here\r"],
      ["? db.port:", "\r"],
    ]);
    expect(JSON.parse(stdout)).toEqual({ file: "my docs/a b.txt", into: "/home/shop/out", db: { host: "here" } });
  });

  test("a secret is not shown, printed or kept; other answers are offered again", async () => {
    const first = await converse("mytool account login", [
      ["? token:", "hunter22"],
      ["? token: ********", "\r"],
      ["? user:", "ann\r"],
    ]);
    expect(first.stdout).toBe("ann has 8\n");
    expect(first.commandLine).toBe("mytool account login --user ann");
    expect(first.screen).toContain("--token is secret, and is left out");
    expect(first.screen + readFileSync(first.history, "utf8")).not.toContain("hunter22");
    expect(statSync(first.history).mode & 0o777).toBe(0o600);
    const state = { XDG_STATE_HOME: join(first.cwd, "state") };
    const second = await converse("mytool account login abc", [["? user: (ann)", "\r"]], state);
    expect(second.stdout).toBe("ann has 3\n");
  });

  test("escapes in doc comments and in the history stay text, and a damaged history is set aside", async () => {
    const run = { command: "wipe", time: "", answers: { shelf: ["\x1b]0;old\x07"] } };
    const state = folderWith({ "mytool/history/commands.json": JSON.stringify({ version: 1, runs: [run] }) });
    const { stdout, terminal, commandLine } = await converse(
      "mytool --yes",
      [
        ["type to search", "wipe"],
        ["Wipes the stock. \\x1b[31m", "\r"],
        ["? shelf: (\\x1b]0;old\\x07)\nWhich shelf. \\x1b]0;title\\x07", "\r"],
      ],
      { XDG_STATE_HOME: state },
    );
    expect(terminal.describe("pane_title")).not.toMatch(/^(old|title)$/);
    expect(shell(commandLine!).stdout).toBe(stdout);

    const damaged = { XDG_STATE_HOME: folderWith({ "mytool/history/commands.json": "{" }) };
    const after = await converse("mytool wipe --yes", [[/set aside[^]*\? shelf:/, "top\r"]], damaged);
    expect([after.status, existsSync(`${after.history}.damaged`)]).toEqual([0, true]);
  });

  test.each([
    ["y\r", 0, 'wiped "top"\n'],
    ["\r", 1, ""],
  ])("a destructive command asks first: %j", async (keys, status, stdout) => {
    expect(await converse("mytool wipe top", [["cannot be undone", keys]])).toMatchObject({ status, stdout });
  });

  test("a command can still listen to stdin once its questions are over", async () => {
    const { status } = await converse("mytool mcp --interactive", [
      ["Options to change", "\r"],
      ["on standard input and output", `{"jsonrpc":"2.0","id":7,"method":"ping"}\r`],
      ['"ping"', CTRL_D],
    ]);
    expect(status).toBe(0);
  });

  test("a list that is ticked to be changed does not start on its default", async () => {
    const { commandLine } = await converse("mytool datasets rand --interactive", [
      ["Options to change", " \r"],
      ["❯ Enter it afresh", "\r"],
      ["? dimensions #1:", "3\r"],
      ["? dimensions #2:", "\r"],
    ]);
    expect(commandLine).toBe("mytool datasets rand 3");
  });

  test("confirmations take turns", async () => {
    const { stdout } = await converse("mytool nag", [
      ["? First?", "y\r"],
      ["? Second?", "n\r"],
    ]);
    expect(stdout).toBe("true false\n");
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
    const file = join(shop, "src/shop.ts");
    const { commandLine, screen } = await converse("mytool run --interactive --yes", [
      ["? file:", `${file}\r`],
      ["6 of 6", "wipe\r"],
      ["? shelf:", "top\r"],
    ]);
    expect(commandLine).toBe(`mytool run ${file} wipe top --yes`);
    expect(screen.match(/without the questions/g)).toHaveLength(1);
    expect((await converse(`mytool run ${file}`, [["6 of 6", CTRL_C]])).status).toBe(130);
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
