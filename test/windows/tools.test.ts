// The launcher and the tools, on Windows' paths.
import { existsSync, readdirSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { snapshot, write } from "../framework/compiler/build/support.js";
import { succeed } from "../framework/plugins/fixtures.js";
import { mytool as onLinux } from "../support/cli.js";
import { LAUNCHER, newWindowsUser } from "./wine.js";

const TREE = { "src/a.txt": "a", "src/été/b.txt": "b", "src/cache/big/c.bin": "c", "src/cache/small.txt": "d" };
const listLines = (text: string) => text.split("\n").filter(Boolean).sort();

describe("the launcher", () => {
  const { mytool, node } = newWindowsUser({ "values.toml": "seed = 1\r\ndimensions = [2, 2]\r\n" });

  test("runs on Windows", () => {
    expect(node(["--print", "process.platform"]).stdout).toBe("win32\n");
  });

  test.for([["--version"], ["--help"], ["sync", "--help"], ["datasets", "gamma", "x"], ["sinc", "--json"]])(
    "prints and exits as on Linux: %s",
    (argv) => expect(mytool(argv)).toEqual(onLinux(argv)),
  );

  test("reads a config file with Windows' line ends", () => {
    const expected = onLinux(["datasets", "rand", "2", "2", "--seed", "1", "--json"]);
    expect(mytool(["datasets", "rand", "--config", ".\\values.toml", "--json"])).toEqual(expected);
  });

  test("answers PowerShell's completion script", () => {
    const script = succeed(mytool(["completion", "powershell"])).stdout;
    const [, variable = ""] = /\$env:(\w+) = \$command/.exec(script) ?? [];
    const { stdout } = mytool(["__complete", "powershell"], { env: { [variable]: "mytool sync C:\\a\\ b --dry" } });
    expect(stdout).toMatch(/^none\t\n--dry-run\t--dry-run\t.+\n$/);
  });

  test("says that bench needs its addon", () => {
    expect(mytool(["bench", "simd"])).toMatchObject({ status: 1, stderr: expect.stringContaining("win32-x64") });
  });

  test("serves MCP through pipes, with each call in a child process", () => {
    const client = `
      const server = require("child_process").spawn(process.execPath, [${JSON.stringify(LAUNCHER)}, "mcp"]);
      const send = (message) => server.stdin.write(JSON.stringify({ jsonrpc: "2.0", ...message }) + "\\n");
      const clientInfo = { name: "test", version: "1" };
      send({ id: 1, method: "initialize", params: { protocolVersion: "2025-06-18", capabilities: {}, clientInfo } });
      require("readline").createInterface(server.stdout).on("line", (line) => {
        const { id, result } = JSON.parse(line);
        if (id === 1) send({ method: "notifications/initialized" });
        if (id === 1) send({ id: 2, method: "tools/call", params: { name: "ls", arguments: { pattern: "toml" } } });
        if (id === 2) server.stdin.end(() => console.log(JSON.stringify(result)));
      });`;
    const result = JSON.parse(succeed(node(["--input-type=commonjs", "--eval", client])).stdout);
    expect(result.isError).toBeFalsy();
    expect(result.content[0].text).toContain("values.toml");
  });
});

describe("ls", () => {
  const { mytool, folder } = newWindowsUser(TREE);
  const files = ["a.txt", "cache/big/c.bin", "cache/small.txt", "été/b.txt"];

  test.for([
    ["a folder that ends in a backslash", `${folder}\\src\\`, `${folder}\\src\\`],
    ["a drive's current folder", "C:", "C:"],
    ["a relative folder", "..\\src", "..\\src/"],
    ["a path in the long form", `\\\\?\\${folder}\\src\\`, `\\\\?\\${folder}\\src\\`],
  ] as const)("lists %s", ([, typed, lead]) => {
    const { stdout } = succeed(mytool(["ls", typed, "--return-only", "f"], { cwd: "src" }));
    expect(listLines(stdout)).toEqual(files.map((path) => lead + path));
  });

  test("takes backslashes in a glob", () => {
    const { stdout } = succeed(mytool(["ls", "src", "--prune", "cache\\big", "--return-only", "f"]));
    expect(listLines(stdout)).toEqual(["src/a.txt", "src/cache/small.txt", "src/été/b.txt"]);
  });
});

describe("sync", () => {
  test("copies, excludes, finds nothing to do, and then follows edits and deletions", () => {
    const { mytool, folder, hostFolder } = newWindowsUser(TREE);
    const argv = ["sync", `${folder}\\src\\`, "backup\\copy", "--create-dest", "--exclude", "cache\\big"];
    const copied = () => snapshot(join(hostFolder, "backup/copy"));
    succeed(mytool([...argv, "--file-date", "status.txt"]));
    expect(copied()).toEqual({ "a.txt": "a", "été/b.txt": "b", "cache/small.txt": "d" });
    succeed(mytool([...argv, "--check"]));
    expect(JSON.parse(succeed(mytool([...argv, "--json"])).stdout)).toEqual([]);

    write(hostFolder, { "src/a.txt": "edited" });
    rmSync(join(hostFolder, "src/été"), { recursive: true });
    succeed(mytool([...argv, "--file-date", "status.txt", "--backup-dir", ".\\old"]));
    expect(copied()).toEqual({ "a.txt": "edited", "cache/small.txt": "d" });
    expect(snapshot(join(hostFolder, "old"))).toEqual({ "a.txt": "a", "été/b.txt": "b" });
  });

  test("keeps a file that was never a copy, and prints the way back for PowerShell", () => {
    const { mytool, hostFolder } = newWindowsUser({ "src/a.txt": "a" });
    const argv = ["sync", "src", ".\\Ada's copy", "--create-dest", "--file-date", "status.txt"];
    succeed(mytool(argv));
    write(hostFolder, { "Ada's copy/only.txt": "mine" });
    const { stderr } = succeed(mytool([...argv, "--verify"]));
    expect(Object.values(snapshot(join(hostFolder, "Ada's copy.kept")))).toEqual(["mine"]);
    expect(stderr).toMatch(/--overwrite-newer '[^']*Ada''s copy\.kept[^']+' '[^']*Ada''s copy'\n/);
  });

  test("loses nothing when a name changes only in case", () => {
    const { mytool, hostFolder } = newWindowsUser({ "src/Notes.TXT": "new", "copy/notes.txt": "old!" });
    utimesSync(join(hostFolder, "copy/notes.txt"), 1e9, 1e9);
    succeed(mytool(["sync", "src", "copy"]));
    expect(Object.values(snapshot(join(hostFolder, "copy")))).toEqual(["new"]);
  });

  test.for(["src\\inner", "SRC\\inner", "C:src", "src\\"])("refuses to mirror %s to src", (source) => {
    const { mytool, hostFolder } = newWindowsUser({ "src/a.txt": "a", "src/inner/b.txt": "b" });
    const before = snapshot(hostFolder);
    expect(mytool(["sync", source, "src"])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/same folder|inside/),
    });
    expect(snapshot(hostFolder)).toEqual(before);
  });

  test("clean-files and remove-folder", () => {
    const { mytool, read, hostFolder } = newWindowsUser({ "top/deep/a.txt": "a\r\nb\r\n", "other.txt": "" });
    succeed(mytool(["clean-files", ".\\top", "--posreg", "[.]txt$", "--op", "CR", "--yes"]));
    expect(read("top/deep/a.txt")).toBe("a\nb\n");
    succeed(mytool(["remove-folder", ".\\top\\", "--yes"]));
    expect(readdirSync(hostFolder)).toEqual(["other.txt"]);
  });
});

describe("columns", () => {
  const SALES = "\uFEFFcity;amount\r\nOslo;10,5\r\nÉvry;9,25\r\nLyon;100,75\r\n";
  const { mytool, read, folder, hostFolder } = newWindowsUser({
    "data/sales.csv": SALES,
    "data/orders.jsonl": '{"id":1,"to":{"city":"Oslo"}}\r\n{"id":2}\r\n',
  });

  test.for([
    "sniff data/sales.csv --json",
    "read data/sales.csv --where amount>=10 --output-format ndjson",
    "stats data/sales.csv --json",
    "table data/sales.csv --format markdown",
    "store data/orders.jsonl",
  ])("gives what the addon gives on Linux: %s", (line) => {
    const argv = ["columns", ...line.split(" ")];
    const expected = succeed(onLinux(argv, { cwd: hostFolder }));
    expect(mytool(argv.map((word) => word.replace("/", "\\")))).toEqual(expected);
  });

  test("sorts standard input", () => {
    const argv = ["columns", "sort", "-", "--key", "amount:desc"];
    expect(mytool(argv, { input: SALES })).toEqual(succeed(onLinux(argv, { input: SALES })));
  });

  test("sorts a file in place through temporary files, and leaves none", () => {
    const ids = Array.from({ length: 60_000 }, (_, index) => index);
    const format = (rows: number[]) => `id,name\n${rows.map((id) => `${id},item number ${id}\n`).join("")}`;
    write(hostFolder, { "sort/big.csv": format(ids.toReversed()) });
    const file = `${folder}\\sort\\big.csv`;
    succeed(
      mytool(["columns", "sort", file, "--key", "id", "--output", file, "--max-memory", "1MB", "--folder", "sort"]),
    );
    expect(read("sort/big.csv") === format(ids)).toBe(true);
    expect(readdirSync(join(hostFolder, "sort"))).toEqual(["big.csv"]);
  });

  test("writes Parquet and reads it back", () => {
    succeed(mytool(["columns", "store", "data\\orders.jsonl", "--output", "C:orders.parquet"]));
    expect(existsSync(join(hostFolder, "orders.parquet"))).toBe(true);
    const rows = JSON.parse(succeed(mytool(["columns", "read", "orders.parquet", "--json"])).stdout);
    expect(rows).toMatchObject([{ id: 1 }, { id: 2 }]);
  });
});
