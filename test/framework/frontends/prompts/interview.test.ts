// Which questions a whole program gets, and in what order: from a person, and from a test's script.
import { join } from "node:path";
import { runCommand, type RunOptions } from "mytool/testing";
import { beforeAll, describe, expect, test } from "vitest";
import { readProgram } from "../../../../src/framework/runtime/program/load-program.js";
import type { Program } from "../../../../src/framework/runtime/program/program.js";
import { folderWith } from "../../../support/cli.js";
import { splitWords } from "../../../support/in-process.js";
import { buildDepot, converse, DOWN, ESC } from "../terminal-support.js";

let [root, depot] = [] as unknown as [string, Program];
beforeAll(() => {
  root = buildDepot();
  depot = { ...readProgram(root), words: ["depot"], main: "stock" };
});

describe("a union", () => {
  test("is one question, and then the fields of that member with their own types", async () => {
    const { stdout, commandLine, screen } = await converse(depot, "save", [
      [/\? kind:\n❯ s3\n {2}disk/, `${DOWN}\r`],
      ["? folder:", "out\r"],
      [/\? size:\n❯ \(leave it out\)\n {2}small/, "large\r"],
    ]);
    expect(JSON.parse(stdout)).toEqual({ kind: "disk", folder: "out", size: "large" });
    expect(commandLine).toBe("depot save --kind disk --size large --folder out");
    expect(screen).not.toMatch(/bucket|target/);
  });

  test("with no selector is a choice between its members' fields", async () => {
    const { stdout, commandLine } = await converse(depot, "sign-in", [
      [/\? login:\n❯ token +An API token.\n {2}user and password/, "\r"],
      ["? token:", ESC],
      ["? login:", `${DOWN}\r`],
      ["? user:", "ann\r"],
      ["? password:", "hunter22\r"],
    ]);
    expect([stdout, commandLine]).toEqual(["user password\n", "depot sign-in --user ann"]);
  });

  test("whose member is given asks only for what that lacks", async () => {
    const { commandLine } = await converse(depot, "save --kind s3", [["? bucket:", "logs\r"]]);
    expect(commandLine).toBe("depot save --kind s3 --bucket logs");
  });

  test("is one option, and a new member replaces the old one's flags", async () => {
    const { commandLine } = await converse(depot, "save --kind s3 --bucket logs --size 3 --interactive", [
      [/◯ target +s3, logs, 3/, " \r"],
      ["? kind:", "disk\r"],
      ["? folder:", "out\r"],
      ["? size:", "\r"],
    ]);
    expect(commandLine).toBe("depot save --kind disk --folder out");
  });
});

test("a member's optional fields can be left out, whatever an earlier run gave them", async () => {
  const answers = { size: ["1", "2"], marks: ["up"], heavy: ["true"] };
  const runs = [{ command: "label", time: "", answers }];
  const env = { XDG_STATE_HOME: folderWith({ "depot/history/commands.json": JSON.stringify({ version: 1, runs }) }) };
  const steps: [string | RegExp, string][] = [
    ["? kind:", "\r"],
    ["? line #1:", "a,b\r"],
    ["? line #2:", "\r"],
    ["? to #1:", "\r"],
    [/A value is needed[^]*\? to #1:/, "ann\r"],
    ["? to #2:", "bob\r"],
    ["? to #3:", "\r"],
    ["❯ 1, 2  (recent)", "leave\r"],
    ["◉ up", " \r"],
    ["? heavy:", "leave\r"],
  ];
  const { stdout } = await converse(depot, "label", steps, { env });
  expect(JSON.parse(stdout)).toEqual({ kind: "box", line: ["a,b"], to: ["ann", "bob"] });
});

describe("related values", () => {
  test("that conflict cannot both be ticked, and one that is required is asked for", async () => {
    const { stdout } = await converse(depot, "format --interactive", [
      [/Options\n❯ ◯ tabs[^]*Signing\n {2}◯ key[^]*Shared options\n {2}◯ site/, "tabs spaces \r"],
      ["--tabs and --spaces cannot be given together.", " key wait\r"],
      ["such as 30s or 1h30m", "soon\r"],
      ['"soon": expected', "2s\r"],
      ["? key:", "k\r"],
      ["? signer:", "ann\r"],
    ]);
    expect(JSON.parse(stdout)).toEqual({ tabs: true, wait: 2000, key: "k", signer: "ann" });
  });

  test("give way to an answer that conflicts with them", async () => {
    const { commandLine } = await converse(depot, "format --spaces 2 --interactive", [["◯ tabs", " \r"]]);
    expect(commandLine).toBe("depot format --tabs");
  });

  test("that conflict on the command line are refused before any question", async () => {
    const { status, screen } = await converse(depot, "format --spaces 2 --tabs --interactive", []);
    expect([status, screen]).toEqual([2, expect.stringMatching(/^Error: --tabs and --spaces cannot/)]);
  });

  test("that validate refuses can be changed", async () => {
    const { stdout } = await converse(depot, "count 5", [
      ["? to:", "2\r"],
      [/It cannot count down.\n\? Values to change:/, "from\r"],
      ["? from: (5)", "1\r"],
    ]);
    expect(stdout).toBe("1\n");
  });
});

test("a missing file is asked again at once, and a completer sees the file that was chosen", async () => {
  const file = join(folderWith({ "a.csv": "city,amount" }), "a.csv");
  const { stdout } = await converse(depot, "sum", [
    ["(file; must exist)", "nowhere.csv\r"],
    ["there is no such file", `${file}\r`],
    [/\? column:[^]*\n {2}city\n {2}amount/, "a\t"],
    ["? column: amount", "\r"],
  ]);
  expect(stdout).toBe("amount\n");
});

test("a stream is a path", async () => {
  const folder = folderWith({ "rows.txt": "a\nb\n" });
  const { stdout } = await converse(depot, "tally", [
    ["? rows:", `${folder}\r`],
    ["it is a folder", `${folder}/r\t`],
    [/\? rows: .*rows.txt/, "\r"],
  ]);
  expect(stdout).toBe("2\n");
});

test("a schema refuses an answer at once, unless the user insists, and then again when all is known", async () => {
  const { stdout } = await converse(depot, "serve --interactive", [
    ["? mail:", "nope\r"],
    ['> "nope": Invalid email address.', "a@example.com\r"],
    ["? Options", "port\r"],
    ["? port:", "443\r"],
    ["443 needs tls", "443\r"],
    [/443 needs tls.\n\? Values to change:/, "tls\r"],
  ]);
  expect(JSON.parse(stdout)).toEqual({ mail: "a@example.com", port: 443, tls: true });
});

test("the main command's line has no command word, and shared flags are among the options", async () => {
  const { commandLine } = await converse(depot, "--interactive", [
    ["? Options", "items site verb\r"],
    ["? items:", " \r"],
    ["? site:", "so\t"],
    ["? site: south", "\r"],
    ["? verbose:", "2\r"],
  ]);
  expect(commandLine).toBe("depot nails --site south --verbose --verbose");
});

describe("a command that writes", () => {
  const QUESTIONS = { move: "? Run it? (y/N)", scrap: "cannot be undone" };

  test.each([
    ["move", "\r", "y\r", 0, "moved a\n"],
    ["move", "n\r", "y\r", 0, "moved a\n"],
    ["move", "\r", "\r", 1, ""],
    ["scrap", "\r", "y\r", 0, "scrapped a\n"],
  ] as const)("%s, with %j for the dry run and %j for the run", async (command, first, second, status, stdout) => {
    const ended = await converse(depot, command, [
      ["? pallet:", "a\r"],
      ["Do a dry run first? (Y/n)", first],
      [QUESTIONS[command], second],
    ]);
    expect(ended).toMatchObject({ status, stdout });
    expect(ended.screen).toMatch(/^✔ pallet: a\n\nTo do the same without the questions:\n {2}depot \w+ a/);
    // stdout is not the terminal here, and the dry run is for the person.
    expect(ended.screen.includes(`\nwould ${command} a\n`)).toBe(first === "\r");
  });

  test.each([
    ["move --yes", "moved a\n"],
    ["move --dry-run", "would move a\n"],
  ])("%s is asked nothing more", async (line, stdout) => {
    const ended = await converse(depot, line, [["? pallet:", "a\r"]]);
    expect(ended).toMatchObject({ status: 0, stdout });
    expect(ended.screen).toMatch(/^✔ pallet: a\n\nTo do the same without the questions:\n {2}depot \w+ a/);
  });

  test("does not inherit the exit code of its dry run", async () => {
    const ended = await converse(depot, "move", [
      ["? pallet:", "loose\r"],
      ["? Do a dry run first?", "\r"],
      ["? The dry run failed", "y\r"],
    ]);
    expect(ended).toMatchObject({ status: 0, stdout: "moved loose\n" });
  });

  test("can be changed after a dry run that fails", async () => {
    const { stdout } = await converse(depot, "move", [
      ["? pallet:", "stuck\r"],
      ["? Do a dry run first?", "\r"],
      [/Error: It is stuck.\n\? The dry run failed/, ESC],
      ["? pallet: stuck", "\x15free\r"],
      ["? Do a dry run first?", "n\r"],
      ["? Run it?", "y\r"],
    ]);
    expect(stdout).toBe("moved free\n");
  });

  test("is not asked about when nothing else was", async () => {
    expect(await converse(depot, "move a", [])).toMatchObject({ stdout: "moved a\n", screen: "" });
  });
});

describe("a test's script", () => {
  const run = (line: string, answers: RunOptions["answers"]) => runCommand(splitWords(line), { root, answers });

  test.each<[string, RunOptions["answers"], string]>([
    ["move", { pallet: "a" }, "moved a"],
    ["move --interactive", { pallet: "a", dryRun: true }, "would move a"],
    ["save", { kind: "s3", bucket: "b" }, '{"kind":"s3","bucket":"b"}'],
    ["save", { kind: "disk", folder: "f", size: "small" }, '{"kind":"disk","folder":"f","size":"small"}'],
    ["save", { target: { kind: "disk", folder: "f" } }, '{"kind":"disk","folder":"f"}'],
    ["save --kind s3 --bucket b --interactive", { size: 2 }, '{"kind":"s3","bucket":"b","size":2}'],
    ["label", { kind: "box", line: ["a,b"], to: ["x", "y"] }, '{"kind":"box","line":["a,b"],"to":["x","y"]}'],
    ["sign-in", { user: "u", password: "p" }, "user password"],
    ["sign-in --token t --interactive", { user: "u", password: "p" }, "user password"],
  ])("answers %s with %j, and is asked nothing more", async (line, answers, value) => {
    expect(await run(line, answers)).toMatchObject({ exitCode: 0, value });
  });

  test.each<[string, RunOptions["answers"], string]>([
    ["save", { kind: "tape" }, "expected one of s3, disk"],
    ["format --interactive", { tabs: true, spaces: 2 }, "cannot be given together"],
    ["count", { from: 2, to: 1 }, "It cannot count down."],
    ["serve", { mail: "nope" }, "Invalid email"],
  ])("gets a usage error for %s with %j", async (line, answers, message) => {
    expect(await run(line, answers)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(message) });
  });

  test("that answers for no member is at fault", async () => {
    await expect(run("sign-in", {})).rejects.toThrow('asked for "login" (token, or user and password)');
  });
});
