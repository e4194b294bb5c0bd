// Each kind of question, its keys, and what is remembered of the answers.
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { runCommand } from "mytool/testing";
import { beforeAll, describe, expect, test } from "vitest";
import { readProgram } from "../../../../src/framework/runtime/program/load-program.js";
import type { Program } from "../../../../src/framework/runtime/program/program.js";
import { folderWith, ROOT, run } from "../../../support/cli.js";
import { buildShop } from "../../../support/shop.js";
import { asPaste, converse, DOWN, ESC, UP } from "../terminal-support.js";

let [root, shop, own] = [] as unknown as [string, Program, Program];
beforeAll(() => {
  root = buildShop();
  [shop, own] = [readProgram(root), readProgram(ROOT)];
});

/** What a printed line gives when a shell reads it. */
async function paste(line: string | undefined) {
  const words = run("bash", ["-c", `mytool() { printf '%s\\0' "$@"; }\n${line}`]).stdout.split("\0");
  return (await runCommand(words.slice(0, -1), { root })).stdout;
}

describe("the list of commands", () => {
  test("is searched, and the chosen command asks, shows its line, and keeps stdout for the result", async () => {
    const { stdout, commandLine, screen } = await converse(shop, "", [
      ["type to search", "deliv"],
      [/❯ quote +Quotes a delivery/, "\r"],
      ["Where the parcel goes.", "Le\t"],
      ["? city: Le Havre", "\r"],
      ["? boxes:", "2\r"],
      [/speed +How fast it travels/, ` ${DOWN} \r`],
      ["? speed:", "next\r"],
    ]);
    expect(commandLine).toBe("mytool quote 'Le Havre' 2 --speed 'next day' --insured");
    expect(screen).not.toContain("internal");
    expect(await paste(commandLine)).toBe(stdout);
  });

  test.each([
    ["csv", /❯ columns \w+/],
    ["backup", /❯ sync/],
    ["histogram", /histogram\n❯[^]* datasets gamma[^]*\d of \d+/],
    ["qqq", /Nothing matches/],
  ])("of mytool is searched for %s", async (word, shown) => {
    const { stdout } = await converse(own, "", [
      [/^Commands\n❯ bench/m, word],
      [shown, ESC],
      ["type to search", "completion\r"],
      ["? shell:", "fi\r"],
    ]);
    expect(stdout).toContain("complete -c mytool");
  });

  test("breaks no word on a narrow terminal", async () => {
    const steps: [RegExp | string, string][] = [
      [/\n {2}pack +Packs a fil…\n[^]*type to search • ↑↓ move\n⏎ select/, "wipe\r"],
      ["? shelf:", "top\r"],
    ];
    expect((await converse(shop, "--yes", steps, { columns: 30 })).status).toBe(0);
  });
});

test("only what is missing is asked, and a bad answer is explained and asked again", async () => {
  const { stdout, screen } = await converse(shop, "quote --insured", [
    ["? city:", "\r"],
    ["A value is needed.", "Atlantis\r"],
    ["nobody delivers there.", "Lyon\r"],
    ["? boxes:", "1.5\r"],
    ["expected an integer", "0\r"],
    ["expected at least 1", UP],
    ["? boxes: 0", "\x7f7\r"],
  ]);
  expect(JSON.parse(stdout)).toEqual({ city: "Lyon", boxes: 7, insured: true });
  expect(screen).not.toContain("Options");
});

test("a gamma shape of -2 is asked again at once, and is not offered from the history", async () => {
  const earlier = { command: "datasets gamma", time: "", answers: { shape: ["-2"] } };
  const state = folderWith({ "mytool/history/commands.json": JSON.stringify({ version: 1, runs: [earlier] }) });
  const steps: [RegExp | string, string][] = [
    [/\? shape:\n/, "-2\r"],
    ['"-2": expected', "2\r"],
  ];
  const { commandLine } = await converse(own, "datasets gamma", steps, { env: { XDG_STATE_HOME: state } });
  expect(commandLine).toBe("mytool datasets gamma 2");
});

test("an input file of one of mytool's tools that is missing is asked again, and is not offered from the history", async () => {
  const file = join(folderWith({ "a.csv": "city,amount\nLyon,3\n" }), "a.csv");
  const earlier = { command: "columns sort", time: "", answers: { file: ["gone.csv"] } };
  const state = folderWith({ "mytool/history/commands.json": JSON.stringify({ version: 1, runs: [earlier] }) });
  const steps: [RegExp | string, string][] = [
    [/\? file:\n/, "nowhere.csv\r"],
    ['"nowhere.csv": there is no such file.', `${file}\r`],
    [/\? key #1:[^]*\n {2}city\n {2}amount/, "city\r"],
    ["? key #2:", "\r"],
    ["? Run it?", "n\r"],
  ];
  const { commandLine } = await converse(own, "columns sort", steps, { env: { XDG_STATE_HOME: state } });
  expect(commandLine).toBe(`mytool columns sort ${file} --key city`);
});

test("a path that need not exist is taken when it is given again", async () => {
  const { stdout } = await converse(shop, "pack", [
    ["? file:", "new.txt\r"],
    ["there is no such file. To use it anyway, give it again.", `${UP}\r`],
  ]);
  expect(JSON.parse(stdout).file).toBe("new.txt");
});

test("the environment and the config file count as given, and are not copied into the line", async () => {
  const config = join(folderWith({ "shop.json": '{ "boxes": 4 }' }), "shop.json");
  const { stdout, commandLine, screen } = await converse(
    shop,
    `quote --config ${config} --interactive`,
    [[/city +Nice \(given\).*\n.*boxes +4 \(given\)/, "\r"]],
    { env: { SHOP_CITY: "Nice" } },
  );
  expect(JSON.parse(stdout)).toEqual({ city: "Nice", boxes: 4 });
  expect(screen).toContain("if any: none");
  expect(commandLine).toBe(`mytool quote --config=${config}`);
});

test("--interactive fills in what was typed, and asks again for what was wrong", async () => {
  const { commandLine } = await converse(shop, "quote Lyon many --note hi --interactive", [
    [/"many".*expected an integer[^]*\? city: \(Lyon\)/, "\r"],
    ["? boxes:", "3\r"],
    [/note +hi \(given\)/, "note\r"],
    ["? note: (hi)", "\x7f\r"],
    ["? note: (hi)\n> A value is needed", "\r"],
  ]);
  expect(commandLine).toBe("mytool quote Lyon 3 --note hi");
});

test("typing filters the options, and a switch's box sets it with no further question", async () => {
  const { commandLine, screen } = await converse(shop, "quote Lyon 1 --interactive", [
    ["? city:", "\r"],
    ["? boxes:", "\r"],
    [/◯ insured[^]*◉ tracked/, "insu"],
    [/: insu\n❯ ◯ insured.*\n1 of 4/, " track "],
    [/◉ insured.*\n❯ ◯ tracked/, "\r"],
  ]);
  expect(commandLine).toBe("mytool quote Lyon 1 --insured --no-tracked");
  expect(screen).toContain("if any: insured, no tracked");
});

test("a switch with no default is set to false by its no- box, which shows when it is searched for", async () => {
  const { commandLine, screen } = await converse(shop, "quote Lyon 1 --interactive", [
    ["? city:", "\r"],
    ["? boxes:", "\r"],
    [/◯ insured.*\n +◉ tracked/, "insu"],
    ["type no-insured for false", " no-in \r"],
    ["Tick insured or no-insured, not both.", "insured \r"],
  ]);
  expect(commandLine).toBe("mytool quote Lyon 1 --no-insured");
  expect(screen).toContain("if any: no insured");
});

test.each([
  ["one line\n", "? shelf: <one line", "<one line"],
  ["two\nlines\n", "? shelf: (<two\\nlines\\n)", "<two\nlines\n"],
  ["a\ttab", "? shelf: (<a\\ttab)", "<a\ttab"],
])("the pasted text %j is one answer, and presses no key", async (text, shown, answer) => {
  const { stdout } = await converse(shop, "wipe --yes", [
    ["? shelf:", `<${asPaste(text)}`],
    [shown, "\r"],
  ]);
  expect(stdout).toBe(`wiped ${JSON.stringify(answer)}\n`);
});

test("a pasted secret keeps all its lines, after Esc too", async () => {
  const { stdout, screen } = await converse(shop, "account login", [
    ["? token:", asPaste("BEGIN\nkey\nEND")],
    ["? token: (as pasted)", "\r"],
    ["? user:", ESC],
    ["? token: (as pasted)", "\r"],
    ["? user:", "ann\r"],
  ]);
  expect([stdout, screen.includes("BEGIN")]).toEqual(["ann has 13\n", false]);
});

test("Esc goes back through every answer to the list of commands, and leaves no trace", async () => {
  const { screen } = await converse(shop, "", [
    ["type to search", "pack\r"],
    ["? file:", ESC],
    [/^\? Command:/, "quote\r"],
    ["? city:", "Lyon\r"],
    ["? boxes:", "2\r"],
    ["? Options", "note\r"],
    ["? note:", ESC],
    ["◉ note", ESC],
    ["? boxes: 2", ESC],
    ["? city: Lyon", "s\r"],
    ["? boxes: 2", "\r"],
    ["◉ note", "\r"],
    ["? note:", "hi\r"],
  ]);
  expect(screen).toBe(`✔ Command: quote
✔ city: Lyons
✔ boxes: 2
✔ Options to change, if any: note
✔ note: hi

To do the same without the questions:
  mytool quote Lyons 2 --note hi`);
});

test("each type has its question", async () => {
  const { stdout, commandLine } = await converse(shop, "kinds", [
    ["? sure? (y/N)", "perhaps\r"],
    ["Type y or n.", "n\r"],
    ["? size:", `${DOWN}\r`],
    ["? colours:", ` ${DOWN}${DOWN} \r`],
    ["? counts #1:", "1\r"],
    ["? counts #2:", ESC],
    ["? counts #1: 1", "\x15-1\r"],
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
  expect(await paste(commandLine)).toBe(stdout);
});

test("paths are completed, ~ is the home folder, and an object is asked as a group", async () => {
  const home = folderWith({ "my docs/a b.txt": "" });
  const steps: [RegExp | string, string][] = [
    ["? file:", "~/my\t"],
    ["? file: ~/my docs/", "\t"],
    ["? file: ~/my docs/a b.txt", "\r"],
    [/db +\{host, port\}/, ` ${DOWN} \r`],
    ["? into: (.)", "~/out\r"],
    ["? db.host:", "\r"],
    ["A value is needed", "here\r"],
    ["? db.port:", "\r"],
  ];
  const { stdout } = await converse(shop, "pack --interactive", steps, { env: { HOME: home } });
  expect(JSON.parse(stdout)).toEqual({ file: `${home}/my docs/a b.txt`, into: `${home}/out`, db: { host: "here" } });
});

test("a list that is ticked to be changed does not start on its default", async () => {
  const { commandLine } = await converse(own, "datasets rand --interactive", [
    ["Options to change", " \r"],
    ["❯ Enter it afresh", "\r"],
    ["? dimensions #1:", "3\r"],
    ["? dimensions #2:", "\r"],
  ]);
  expect(commandLine).toBe("mytool datasets rand 3");
});

test("a secret is not shown, printed or kept; other answers are offered again", async () => {
  const first = await converse(shop, "account login", [
    ["? token:", "hunter22"],
    ["? token: ********", "\r"],
    ["? user:", ESC],
    ["? token: ********", "\r"],
    ["? user:", "ann\r"],
  ]);
  expect([first.stdout, first.commandLine]).toEqual(["ann has 8\n", "mytool account login --user ann"]);
  expect(first.screen).toContain("--token is secret, and is left out");
  expect(first.screen + readFileSync(first.history, "utf8")).not.toContain("hunter22");
  expect(statSync(first.history).mode & 0o777).toBe(0o600);
  const env = { XDG_STATE_HOME: first.state };
  expect((await converse(shop, "account login abc", [["? user: (ann)", "\r"]], { env })).stdout).toBe("ann has 3\n");
});

test("escapes in doc comments and in the history stay text, and a damaged history is set aside", async () => {
  const earlier = { command: "wipe", time: "", answers: { shelf: ["\x1b]0;old\x07"] } };
  const state = folderWith({ "mytool/history/commands.json": JSON.stringify({ version: 1, runs: [earlier] }) });
  const steps: [string, string][] = [
    ["type to search", "wipe"],
    ["Wipes the stock. \\x1b[31m", "\r"],
    ["? shelf: (\\x1b]0;old\\x07)\nWhich shelf. \\x1b]0;title\\x07", "\r"],
  ];
  const { stdout, screen, commandLine } = await converse(shop, "--yes", steps, { env: { XDG_STATE_HOME: state } });
  expect(screen).not.toMatch(/[\x1b\x07]/);
  expect(await paste(commandLine)).toBe(stdout);

  const env = { XDG_STATE_HOME: folderWith({ "mytool/history/commands.json": "{" }) };
  const after = await converse(shop, "wipe --yes", [[/set aside[^]*\? shelf:/, "top\r"]], { env });
  expect([after.status, existsSync(`${after.history}.damaged`)]).toEqual([0, true]);
});

test.each([
  ["y\r", 0, 'wiped "top"\n'],
  ["\r", 1, ""],
])("a destructive command asks first: %j", async (keys, status, stdout) => {
  expect(await converse(shop, "wipe top", [["cannot be undone", keys]])).toMatchObject({ status, stdout });
});

test("confirmations take turns", async () => {
  const { stdout } = await converse(shop, "nag", [
    ["? First?", "y\r"],
    ["? Second?", "n\r"],
  ]);
  expect(stdout).toBe("true false\n");
});
