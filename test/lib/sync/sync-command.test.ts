import * as fs from "node:fs";
import { join } from "node:path";
import { runCommand } from "mytool/testing";
import { describe, expect, it, vi } from "vitest";
import { mytool, ROOT, shell, start } from "../../support/cli.js";
import {
  canBeRefused,
  makePair,
  mytoolUnprivileged,
  numbered,
  PAST,
  read,
  readWithAttributes,
  remove,
  write,
} from "./support/trees.js";

describe("mytool sync", () => {
  it("gives a person a summary, and a program each operation", () => {
    const { root: cwd } = makePair({ "dir/a": "12345" }, { old: "12" });
    expect(JSON.parse(mytool(["sync", "s", "d", "--dry-run", "--json"], { cwd }).stdout)).toEqual([
      { action: "create", path: "dir", reason: "new", bytes: 0 },
      { action: "copy", path: "dir/a", reason: "new", bytes: 5 },
      { action: "delete", path: "old", reason: "extra", bytes: 2 },
    ]);
    expect(mytool(["sync", "s", "d", "--yes"], { cwd })).toEqual({
      status: 0,
      stdout: expect.stringMatching(
        /^Copied 1 file \(5 B\), created 1 folder, deleted 1 item in [\d.]+ s\.\nDeleted: "old"\.\n$/,
      ),
      stderr: "",
    });
  });

  it("exits with 1 when a check finds a difference", () => {
    const { s, d } = makePair({ a: "1", b: "2" }, { a: "9" });
    expect(mytool(["sync", s, d, "--check"])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("2 differences"),
    });
  });

  it("warns of a bare -n or -a, which rsync reads the other way round", () => {
    const { root: cwd, d } = makePair({ a: "1" });
    expect(mytool(["sync", "s", "d", "-a"], { cwd }).stderr).toMatch(/-a is --dry-run: nothing was copied/);
    expect(read(d)).toEqual({});
    expect(mytool(["sync", "s", "d", "-n"], { cwd })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/not a dry run/),
    });
    expect(read(d)).toEqual({ a: "1" });
  });

  it("finds a bare -a in the command's own words, and not in those of the process that runs it", async () => {
    const { s, d } = makePair({ a: "1" });
    expect((await runCommand(["sync", s, d, "-a"], { root: ROOT })).stderr).toMatch(/-a is --dry-run/);
    expect((await runCommand(["sync", s, d, "-a", "1"], { root: ROOT })).stderr).toBe("");
  });

  it("prints a command that puts kept files back", () => {
    const { root, s, d } = makePair({ a: "1" }, { "dir/mine": "2" });
    const cwd = join(root, "it's here");
    fs.mkdirSync(cwd);
    fs.renameSync(d, join(cwd, "d"));
    const { status, stderr } = mytool(["sync", s, "d"], { cwd });
    expect([status, read(join(cwd, "d"))]).toEqual([0, { a: "1" }]);
    expect(shell(stderr.slice(stderr.indexOf("mytool sync")), { cwd }).status).toBe(0);
    expect(read(join(cwd, "d"))).toEqual({ a: "1", "dir/": "", "dir/mine": "2" });
  });

  it("takes pyquickhelper's spellings", () => {
    const { root: cwd, d } = makePair({ a: "1" }, { extra: "2" });
    const script = `
      mytool sync --p1 s --p2 d --no_deletion 1 --file_date status -ha 0 &&
      mytool synchronize_folder --p1 ./s/ --p2 d --copy_1to2 True --file_date status --size_different False &&
      mytool sync --p1 s --p2 new -cr 1 --avoid_copy 0`;
    expect(shell(script, { cwd })).toMatchObject({ status: 0, stderr: "" });
    expect([read(d), read(join(cwd, "new"))]).toEqual([{ a: "1", extra: "2" }, { a: "1" }]);
  });

  it("exits with 1 on a conflict, and on a mass deletion that nobody can confirm", () => {
    const { s, d } = makePair({ a: "1" }, numbered(12));
    expect(mytool(["sync", s, d])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/12 would be deleted.*--force/),
    });
    expect(read(d)).toEqual(numbered(12));
    write(d, { a: "newer" }, PAST + 10);
    expect(mytool(["sync", s, d, "--force"])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/"a" is newer.*--overwrite-newer/),
    });
    expect(read(d)).toEqual({ a: "newer" });
  });

  it.each(["", "1"])("keeps the old copy past a limit on file size (MYTOOL_NO_NATIVE=%s)", (MYTOOL_NO_NATIVE) => {
    const { root: cwd, s, d } = makePair({ big: "x".repeat(600_000), small: "1" }, { big: "old" });
    const command = "mytool sync s d --file-date status";
    const limited = shell(`ulimit -f 100; ${command}`, { cwd, env: { MYTOOL_NO_NATIVE } });
    expect(limited).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('"big" cannot be written: file too large'),
    });
    expect(read(d)).toEqual({ big: "old", small: "1" });
    expect(shell(command, { cwd }).status).toBe(0);
    expect(read(d)).toEqual(read(s));
  });

  it.each(["SIGKILL", "SIGINT"] as const)("is refused beside a live run, and completes after %s", async (signal) => {
    const { s, d, fileDate } = makePair({ big: "" }, { big: "old" });
    // Without the addon, the holes are read, and these are far too large to be read before the signal comes.
    fs.truncateSync(join(s, "big"), 2 ** 36);
    const words = ["sync", s, d, "--file-date", fileDate];
    const { child, ended } = start(words, { env: { MYTOOL_NO_NATIVE: "1" } });
    try {
      await vi.waitUntil(() => fs.readdirSync(d).some((name) => name.endsWith(".tmp")), {
        timeout: 60_000,
        interval: 2,
      });
      child.kill("SIGSTOP");
      expect(mytool(words)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(`Another sync (process ${child.pid})`),
      });
    } finally {
      child.kill(signal);
      child.kill("SIGCONT");
    }
    expect(await ended).toMatchObject(signal === "SIGINT" ? { status: 130 } : { signal });
    expect(fs.readFileSync(join(d, "big"), "utf8")).toBe("old");
    expect(fs.readdirSync(d).length).toBe(signal === "SIGINT" ? 1 : 3);
    write(s, { big: "newer" });
    expect(mytool(words).status).toBe(0);
    expect(read(d)).toEqual({ big: "newer" });
  });
});

describe.runIf(canBeRefused).each([[[]], [["--file-date", "status"]]])("mytool sync %j, under permissions", (flags) => {
  const sync = (cwd: string) => mytoolUnprivileged(["sync", "s", "d", ...flags], { cwd });

  it.each([0o000, 0o444])("keeps the backup of a folder whose mode is %d, and syncs the rest", (mode) => {
    const { root, s, d } = makePair({ "locked/a": "1", gone: "2" });
    sync(root);
    fs.chmodSync(join(s, "locked"), mode);
    remove(s, "gone");
    write(s, { added: "3" });
    expect(sync(root)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/"locked.* cannot be read: permission denied/),
    });
    fs.chmodSync(join(d, "locked"), 0o755);
    expect(read(d)).toEqual({ added: "3", "locked/": "", "locked/a": "1" });
  });

  it("keeps a folder that an unreadable file was to replace", () => {
    const { root, s, d } = makePair({ x: "1" }, { "x/precious": "2" });
    fs.chmodSync(join(s, "x"), 0);
    expect(sync(root).status).toBe(1);
    expect(read(d)).toEqual({ "x/": "", "x/precious": "2" });
  });

  it("leaves a drive's own folders alone, which it cannot read", () => {
    const { root, s, d } = makePair({ a: "1", "lost+found/": "" }, { "lost+found/": "", ".Trashes/": "" });
    for (const path of [`${s}/lost+found`, `${d}/lost+found`, `${d}/.Trashes`]) fs.chmodSync(path, 0);
    expect(sync(root)).toMatchObject({ status: 0, stderr: "" });
  });

  it("syncs a read-only folder twice", () => {
    const { root, s, d } = makePair({ "fixed/a": "1", "fixed/old/b": "2" });
    const setModes = (mode: number, ...paths: string[]) => paths.forEach((path) => fs.chmodSync(join(s, path), mode));
    setModes(0o555, "fixed/a", "fixed/old", "fixed");
    expect(sync(root)).toMatchObject({ status: 0, stderr: "" });
    setModes(0o755, "fixed", "fixed/a", "fixed/old");
    remove(s, "fixed/old");
    write(s, { "fixed/a": "changed", "fixed/c": "3" }, PAST + 10);
    setModes(0o555, "fixed/a", "fixed");
    expect(sync(root)).toMatchObject({ status: 0, stderr: "" });
    expect(readWithAttributes(d)).toEqual(readWithAttributes(s));
  });
});
