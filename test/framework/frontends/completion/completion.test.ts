// What is offered at the end of a line, and the form in which each shell gets it.
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { callCompleter } from "../../../../src/framework/frontends/completion/completer.js";
import { writeScript } from "../../../../src/framework/frontends/completion/scripts.js";
import { splitLine } from "../../../../src/framework/frontends/completion/split-line.js";
import { readProgram } from "../../../../src/framework/runtime/program/load-program.js";
import type { Program } from "../../../../src/framework/runtime/program/program.js";
import { folderWith, ROOT } from "../../../support/cli.js";
import { folderWithKitchen } from "../../../support/kitchen.js";
import { buildShop } from "../../../support/shop.js";
import { askShell, buildDepot } from "../terminal-support.js";

let [mytool, depot] = [] as unknown as [Program, Program];
beforeAll(() => {
  const own = readProgram(ROOT);
  mytool = { ...own, commands: [...own.commands, ...readProgram(buildShop()).commands] };
  const built = readProgram(buildDepot());
  const completion = own.commands.filter(({ id }) => id === "completion");
  depot = { ...built, words: ["depot"], main: "stock", commands: [...built.commands, ...completion] };
});

async function complete(line: string, env: Record<string, string> = {}) {
  const answer = await askShell(line.startsWith("depot") ? depot : mytool, ["fish", line], env);
  const [paths, ...words] = answer
    .trimEnd()
    .split("\n")
    .map((row) => row.split("\t")[0]);
  return paths === "none" ? words : [`<${paths}>`, ...words];
}

test.each([
  ["mytool acc", ["account"]],
  ["A=1 mytool --quiet help account ", ["login"]],
  ["mytool plugins unin", ["uninstall"]],
  ["mytool --output-format n", ["ndjson"]],
  ["mytool gui account l", ["login"]],
  ["mytool nothing ", []],
  ["mytool quote --in", ["--insured", "--interactive"]],
  ["mytool quote --insured --in", ["--interactive"]],
  ["mytool quote --no", ["--no-tracked", "--note"]],
  ["mytool quote Lyon 2 -s e", ["express"]],
  ["mytool quote --speed=n", ["--speed=next day"]],
  ["mytool quote --insured L", ["Lyon", "Le Havre"]],
  ["mytool quote -- --s", []],
  ["mytool quote --note ", []],
  ["mytool quote --config=", ["<file>"]],
  ["mytool quote > ", ["<file>"]],
  ["mytool quote 2>log P", ["Paris"]],
  ["mytool kinds --colours red --colours g", ["green"]],
  ["mytool pack ", ["<file>"]],
  ["mytool pack a --into ", ["<folder>"]],
  ["mytool pack a --db.", ["--db.host", "--db.port"]],
  ["mytool account login ", []],
  ["mytool run ", ["<file>"]],
  ["mytool run missing.ts ", []],
  ["mytool plugins --quiet li", ["link"]],
  ["mytool --config ", ["<file>"]],
])("%j", async (line, expected) => expect(await complete(line)).toEqual(expected));

test.each([
  // The main command, beside the others.
  ["depot s", ["save", "scrap", "serve", "sign-in", "sum", "screws"]],
  ["depot nails s", ["screws"]],
  ["depot completion z", ["zsh"]],
  // Shared and constructor flags, before, between and after the command's words.
  ["depot --si", ["--site"]],
  ["depot -s ", ["north", "south"]],
  ["depot -vs s", ["south"]],
  ["depot --site=n", ["--site=north"]],
  ["depot -s south bo", ["books"]],
  ["depot -s south books c", ["close"]],
  ["depot books --l", ["--ledger"]],
  ["depot books --ledger ", ["draft", "final"]],
  ["depot books --site ", ["north", "south"]],
  ["depot books --ledger final -v ", ["close"]],
  ["depot -s south books close --si", []],
  ["depot books close -v --verb", ["--verbose"]],
  ["depot books close -v n", []],
  // Unions and conflicts.
  ["depot save --kind ", ["s3", "disk"]],
  ["depot save --folder f --kind ", ["disk"]],
  ["depot save --f", ["--folder"]],
  ["depot save --kind s3 --f", []],
  ["depot save --kind disk --size ", ["small", "large"]],
  ["depot save --kind s3 --size ", []],
  ["depot save --t", []],
  ["depot sign-in --user u --t", []],
  ["depot sign-in --user u --p", ["--password"]],
  ["depot format --tabs --sp", []],
  ["depot format --no-tabs --sp", ["--spaces"]],
  ["depot tally ", ["<file>"]],
  // The GNU style, and flags that displace global ones.
  ["depot find -e -", ["-x"]],
  ["depot find -am ", ["fast", "slow"]],
  ["depot find -e -m ", ["<file>"]],
  ["depot find --mo=f", ["--mo=fast"]],
  ["depot find --colour ", ["<file>"]],
  ["depot find --colour=a", ["--colour=auto"]],
  ["depot find -h ", ["one"]],
  ["depot find --json ", ["raw"]],
  ["depot find --js", ["--json"]],
])("%j", async (line, expected) => expect(await complete(line)).toEqual(expected));

describe("a completer", () => {
  const home = folderWith({ "a b.csv": "city,amount", "c.json": '{ "maxSize": "2s" }' });

  test("offers the columns of the file on the line", async () => {
    expect(await complete("depot sum ~/a\\ b.csv ", { HOME: home })).toEqual(["city", "amount"]);
  });

  test("gets the values of every source, parsed and by their names in the source, but no secret", async () => {
    const env = { HOME: home, DEPOT_LIMIT: "7" };
    const [values] = await complete("depot -v sum x --pin 1234 --config ~/c.json --probe ", env);
    expect(JSON.parse(values!)).toEqual({ file: "x", limit: 7, maxSize: 2000, verbose: 1 });
  });

  test("has its printing discarded, but not that of a command which runs meanwhile", async () => {
    const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
    onTestFinished(() => write.mockRestore());
    const print = (text: string) => Promise.resolve().then(() => [String(process.stdout.write(text))]);
    const slow = callCompleter(() => print("noise"), "");
    process.stdout.write("result");
    expect([await slow, write.mock.calls]).toEqual([["true"], [["result"]]]);
  });

  test("gets no value that is wrong, and is called although a config file is missing", async () => {
    expect(await complete("depot sum x --limit many --config none.json --probe ")).toEqual(['{"file":"x"}']);
  });
});

test("a file under run gives its commands, flags and choices, but its code is not run", async () => {
  const file = join(folderWithKitchen(), "kitchen.ts");
  expect(await complete(`mytool run ${file} c`)).toEqual(["cells", "chatter", "controls", "copy", "crash"]);
  expect(await complete(`mytool run ${file} kitchen order --heat f`)).toEqual(["fierce"]);
  expect(await complete(`mytool run ${file} kitchen order --waiter n`)).toEqual([]);
});

test("a description's escapes stay text", async () => {
  expect(await askShell(mytool, ["fish", "mytool wip"])).toContain("wipe\tWipes the stock. \\x1b[31m");
});

test.each([
  [["bash", "mytool quote --speed=it", "it"], "none\t--speed=\nit\\'s:\\ \\$\\(late\\)\\!\n"],
  [["bash", "mytool quote 'Le", "Le"], "none\t\nLe Havre\n"],
  [["zsh", "mytool quote --speed it"], "none\t\nit's\\: $(late)!\n"],
  [["powershell", "mytool quote --speed 'it''"], "none\t\n'it''s: $(late)!'\tit's: $(late)!\tit's: $(late)!\n"],
  [["powershell", "mytool quote --ins"], "none\t\n--insured\t--insured\tInsures the parcel.\n"],
])("the answer to %j", async (argv, answer) => expect(await askShell(mytool, argv)).toBe(answer));

test("PowerShell passes its line in a variable, and its backslashes are not escapes", async () => {
  const [, variable] = /\$env:(\w+) = \$command/.exec(writeScript("powershell", "mytool"))!;
  expect(await askShell(mytool, ["powershell"], { [variable!]: "& mytool pack " })).toBe("file\t\n");
  expect(splitLine('mytool C:\\a\\ b` c "d`"e', "powershell")).toMatchObject({
    words: ["mytool", "C:\\a\\", "b c"],
    current: 'd"e',
  });
});
