// Unions of objects, conflicts, requires, validate and exists, from every source of values.
import { describe, expect, test } from "vitest";
import { folderWith } from "../../../support/cli.js";
import { useSource } from "../../../support/in-process.js";

const run =
  useSource(`import { command, CommandError, type FilePath, type FolderPath, type Integer, type Secret } from "mytool";
  type Target = { kind: "s3"; bucket: string; region?: string; size?: Integer } | { kind: "disk"; folder: string; size?: "small" | "large" };
  type Login = { token: string } | { user: string; password: string };
  export class Commands {
    /** Saves. */
    @command()
    save(target: Target, ...names: string[]) { return { target, names }; }
    /** Signs in. */
    @command()
    signIn(login: Login) { return login; }
    /** May sign in. */
    @command()
    browse(login?: Login) { return login ?? "guest"; }
    /** Formats. */
    @command({ parameters: { tabs: { conflicts: ["spaces"], env: "TABS" }, key: { requires: ["sign"] } } })
    format(options: { tabs?: boolean; spaces?: number; key?: string; sign?: boolean }) { return options; }
    /** Counts. */
    @command({ validate: (from: number, to: number) => { if (to > 99) throw new Error("Too far."); return from <= to || "<from> must not be above <to>."; } })
    count(from: number, to: number) { return to - from; }
    /** Opens. */
    @command({ parameters: { files: { exists: true }, into: { exists: true } } })
    open(files: FilePath[], into?: FolderPath | "nowhere") { return files; }
    /** Zooms. */
    @command()
    zoom(level: "auto" | \`\${number}%\`) { return level; }
    /** Unlocks. */
    @command({ destructive: true })
    unlock(password: Secret, tries = 1) { throw new CommandError("Wrong: " + password); }
    /** Exits. */
    @command()
    exit(exitCode: number, message = "") { throw new CommandError(message, { exitCode }); }
  }`);

describe("a union of objects", () => {
  test.each([
    ["save --kind s3 --bucket b --size 3 x y", { target: { kind: "s3", bucket: "b", size: 3 }, names: ["x", "y"] }],
    ["save --folder f --kind disk --size small", { target: { kind: "disk", folder: "f", size: "small" }, names: [] }],
    ['save {"kind":"disk","folder":"f"} x', { target: { kind: "disk", folder: "f" }, names: ["x"] }],
    ['save --target {"kind":"disk","folder":"f"}', { target: { kind: "disk", folder: "f" }, names: [] }],
    ["sign-in --token t", { token: "t" }],
    ["sign-in --password p --user u", { user: "u", password: "p" }],
    ["browse", "guest"],
  ])("takes %s", async (line, expected) => expect(await run.json(line)).toEqual(expected));

  test.each([
    ["save --kind s3 --bucket b --folder f", "--kind s3 and --folder cannot be given together."],
    ["save --bucket b --folder f", "--bucket and --folder cannot be given together."],
    ["save --kind disk --folder f --size 3", "expected one of small, large"],
    ["save --kind s3", "Missing required value: --bucket."],
    ["save", "Missing required value: --kind (s3|disk)."],
    ["save --bucket b", "Missing required value: --kind"],
    ["save --kind tape", "expected one of s3, disk"],
    ['save --target {"kind":"disk","folder":"f"} --bucket b', "cannot be given together."],
    ["sign-in --token t --user u", "--token and --user cannot be given together."],
    ["sign-in", "either --token, or --user with --password"],
    ["browse --user u", "Missing required value: --password."],
  ])("refuses %s", async (line, message) => expect(await run.refusal(line)).toContain(message));

  test("in a config file gives way to another member on the command line", async () => {
    const cwd = folderWith({
      "c.toml": 'kind = "s3"\nbucket = "b"\nregion = "eu"',
      "whole.yaml": "target: { kind: disk, folder: f }",
    });
    const save = async (line: string) => (await run.json(`save ${line}`, { cwd })).target;
    expect(await save("--config c.toml --bucket c")).toEqual({ kind: "s3", bucket: "c", region: "eu" });
    expect(await save("--config c.toml --kind disk --folder f")).toEqual({ kind: "disk", folder: "f" });
    expect(await save("--config c.toml --config whole.yaml")).toEqual({ kind: "disk", folder: "f" });
    expect(await save("--config whole.yaml --kind s3 --bucket b")).toEqual({ kind: "s3", bucket: "b" });
  });
});

describe("conflicts and requires", () => {
  test.each([
    ["format --spaces 2 --tabs", "--tabs and --spaces cannot be given together."],
    ["format --key k", "Missing required value: --sign (--key needs it)."],
    ["format --key k --no-sign", "--key needs --sign, which is turned off."],
  ])("refuse %s", async (line, message) => expect(await run.refusal(line)).toContain(message));

  test("pass over a switch that is off", async () =>
    expect(await run.json("format --no-tabs --spaces 2")).toEqual({ tabs: false, spaces: 2 }));

  test("let the command line override a variable", async () =>
    expect(await run.json("format --spaces 2", { env: { TABS: "1" } })).toEqual({ spaces: 2 }));

  test("name the file that holds both", async () => {
    expect(
      await run.refusal("format --config c.yaml", { cwd: folderWith({ "c.yaml": "tabs: true\nspaces: 2" }) }),
    ).toContain('--tabs (from "tabs" in c.yaml) and');
  });
});

test("validate sees the values together", async () => {
  expect(await run.json("count 1 3")).toBe(2);
  expect(await run.refusal("count 3 1")).toContain("<from> must not be above <to>.");
  expect(await run.refusal("count 3 100")).toContain("Too far.");
});

test("a path that must exist is checked for its kind", async () => {
  const cwd = folderWith({ a: "", "d/b": "" });
  expect(await run.json("open a - /dev/null --into d", { cwd })).toEqual(["a", "-", "/dev/null"]);
  expect(await run.json("open a --into nowhere", { cwd })).toEqual(["a"]);
  expect(await run.refusal("open a gone", { cwd })).toContain('"gone" for <files>: there is no such file.');
  expect(await run.refusal("open d", { cwd })).toContain("it is a folder, not a file.");
  expect(await run.refusal("open a --into a", { cwd })).toContain("it is a file, not a folder.");
});

test("a template literal type is checked", async () => {
  expect([await run.json("zoom 12.5%"), await run.json("zoom auto")]).toEqual(["12.5%", "auto"]);
  expect(await run.refusal("zoom atuo")).toContain('Did you mean "auto"?');
});

test("a short secret leaves mytool's own wording whole, and is masked in the author's", async () => {
  expect(await run.refusal("unlock e --tries x")).toContain(
    'Invalid value "x" for --tries: expected a number. See "mytool',
  );
  expect(await run.refusal("unlock e")).toContain("cannot be undone. Go on? There is no terminal");
  expect(await run.refusal("unlock hunter2 --tries hunter2")).not.toContain("hunter2");
  expect((await run("unlock hunter2 --yes")).stderr).toBe("Error: Wrong: ***\n");
});

test.each([
  ["exit 5 --message No.", 5, "Error: No.\n"],
  ["exit 1", 1, ""],
  ["exit 130 --message Stop.", 130, "Error: Stop.\n"],
  ["exit 256 --message No.", 1, "Error: No.\n"],
  ["exit 0 --message No.", 1, "Error: No.\n"],
])("%s", async (line, status, stderr) => expect(await run(line)).toEqual({ status, stdout: "", stderr }));
