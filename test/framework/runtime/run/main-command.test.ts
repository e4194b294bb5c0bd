import { describe, expect, test } from "vitest";
import { useSource } from "../../../support/in-process.js";

describe("a lone main command", () => {
  const run = useSource(`/** Searches. @param words - What. @command @main */
    export function search(...words: string[]) { return words; }`);

  test.each(["search", "help", "help me", "docs notes.txt", "gui a", "compat", "-- schema"])(
    "takes the words %s",
    async (line) => expect(await run.json(line)).toEqual(line.replace("-- ", "").split(" ")),
  );

  test("runs with no words", async () => expect(await run.json("")).toEqual([]));

  test("leaves the framework's commands the lines that suit them", async () => {
    expect((await run.json("schema")).program.main).toBe("search");
    expect((await run("docs")).stdout).toMatch(/program\.ts \[words\.\.\.\]/);
  });

  test("is not named in its usage, or in the pointer to it", async () => {
    expect((await run("--help")).stdout).toMatch(/program\.ts \[words\.\.\.\]/);
    expect(await run.refusal("--nope")).toMatch(/program\.ts --help/);
  });
});

describe("a main command beside others", () => {
  const run = useSource(`import { command, topic } from "mytool";
    /** Shows. @param host - Where. @param json - What. @param version - Which.
     * @short host h
     * @command
     * @main */
    export function status(host = "local", json = "", version = "") { return { host, json, version }; }
    /** Cleans. @command */
    export function clean() { return "cleaned"; }
    /** Stashes. */
    @topic("stash")
    export class Stash {
      /** Saves. */ @command({ main: true }) save() { return "saved"; }
      /** Pops. */ @command() pop() { return "popped"; }
    }`);

  test.each([
    ["--host clean --json {} --version 2", { host: "clean", json: "{}", version: "2" }],
    ["clean", "cleaned"],
    ["stash", "saved"],
    ["stash pop", "popped"],
  ])("%s", async (line, expected) => expect(await run.json(line)).toEqual(expected));

  test("an author's -h wins, and --help still works", async () => {
    expect(await run.json("-h db")).toMatchObject({ host: "db" });
    expect((await run("-h db --help")).stdout).toContain("Usage:");
  });

  test("a mistyped command is named as one", async () =>
    expect(await run.refusal("claen")).toContain('Did you mean "clean"?'));

  test.each(["help", "help clean"])("%s shows help", async (line) =>
    expect((await run(line)).stdout).toContain("Cleans."),
  );

  test("--version after a command that has no such flag gives the version", async () =>
    expect((await run("clean --version")).stdout).toMatch(/^\d+\.\d+\.\d+\n$/));
});
