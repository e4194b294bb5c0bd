import * as fs from "node:fs";
import { join } from "node:path";
import { synchronizeFolder, type SyncOptions } from "mytool/sync";
import { describe, expect, it } from "vitest";
import { brief, makeContext, makePair, numbered, read, write } from "./support/trees.js";

describe("a run of sync", () => {
  it("goes on with a mass deletion that is confirmed", async () => {
    const { s, d } = makePair({ a: "1" }, numbered(20));
    const questions: unknown[] = [];
    const { context } = makeContext({ confirm: async (...question) => questions.push(question) > 0 });
    await synchronizeFolder(s, d, {}, context);
    expect(questions).toEqual([["Of the destination's 20 files, 20 would be deleted. Go on?", { unattended: false }]]);
    expect(read(d)).toEqual({ a: "1" });
  });

  it("refuses folders that are the same or hold one another", async () => {
    const { root, s, d } = makePair({ "inner/f": "1" });
    write(root, { alias: "-> s" });
    const before = read(root);
    for (const other of [s, `${s}/inner/..`, `${root}/alias`, `${s}/inner`, `${root}/alias/new/deep`, root]) {
      await expect(synchronizeFolder(s, other, { createDest: true })).rejects.toMatchObject({ code: "OVERLAP" });
    }
    for (const backupDir of [`${s}/old`, d, root]) {
      await expect(synchronizeFolder(s, d, { backupDir })).rejects.toMatchObject({ code: "OVERLAP" });
    }
    expect(read(root)).toEqual(before);
  });

  it("creates the destination only when told to, and not in a dry run", async () => {
    const { root, s } = makePair({ f: "1" });
    const d = join(root, "s2/deep");
    await expect(synchronizeFolder(s, d)).rejects.toThrow(/does not exist.*--create-dest/);
    expect(brief(await synchronizeFolder(s, d, { createDest: true, avoidCopy: true }))).toEqual(["copy f new"]);
    expect(fs.existsSync(join(root, "s2"))).toBe(false);
    await synchronizeFolder(s, d, { createDest: true });
    expect(read(d)).toEqual({ f: "1" });
  });

  it("hands each change to the operations callback, and records only those it made", async () => {
    const { s, d, fileDate } = makePair({ "dir/a": "1", b: "2" }, { "old/c": "3" });
    const seen: string[] = [];
    const operations: SyncOptions["operations"] = ({ action, path, source, destination }) => {
      seen.push(`${action} ${path}`);
      if (action === "create") fs.mkdirSync(destination);
      else if (path === "dir/a") fs.copyFileSync(source, destination);
      else return undefined;
      return true;
    };
    await synchronizeFolder(s, d, { fileDate, operations });
    expect(seen).toEqual(["copy b", "create dir", "copy dir/a", "delete old/c", "delete old"]);
    expect(read(d)).toEqual({ "dir/": "", "dir/a": "1", "old/": "", "old/c": "3" });
    expect(brief(await synchronizeFolder(s, d, { fileDate }))).toEqual([
      "copy b new",
      "delete old extra",
      "delete old/c extra",
    ]);
  });

  it("refuses a second run while one is under way", async () => {
    const { s, d } = makePair({ f: "1" });
    let second: unknown;
    await synchronizeFolder(s, d, {
      operations: async () => void (second = await synchronizeFolder(s, d).catch((error) => error.code)),
    });
    expect(second).toBe("LOCKED");
    await synchronizeFolder(s, d);
    expect(read(d)).toEqual({ f: "1" });
  });

  it("respects another machine's lock until it has been silent for two minutes", async () => {
    const { s, d } = makePair({ f: "1" });
    const claim = { ".mytool-sync.lock/elsewhere-1-a-b-0": "" };
    write(d, claim, Date.now() / 1000 - 60);
    await expect(synchronizeFolder(s, d)).rejects.toThrow(/another machine/);
    write(d, claim, Date.now() / 1000 - 180);
    await synchronizeFolder(s, d);
    expect(read(d)).toEqual({ f: "1" });
  });

  it("stops when aborted, leaves no trace, and records only what it did", async () => {
    const { s, d, fileDate } = makePair(numbered(30, "dir/"), { extra: "1" });
    const controller = new AbortController();
    const { context } = makeContext({
      signal: controller.signal,
      progress: ({ label }) => void (label === "Copying" && controller.abort()),
    });
    await expect(synchronizeFolder(s, d, { fileDate }, context)).rejects.toThrow(/abort/);
    expect(read(d)).toEqual({ "dir/": "", extra: "1" });
    await synchronizeFolder(s, d, { fileDate });
    expect(read(d)).toEqual(read(s));
  });

  it.runIf(process.getuid?.() === 0)("drops the set-user-ID bit from a copy that has another owner", async () => {
    const { s, d } = makePair({ mine: "1", theirs: "2" });
    fs.chownSync(join(s, "theirs"), 1234, 1234);
    for (const name of ["mine", "theirs"]) fs.chmodSync(join(s, name), 0o4755);
    await synchronizeFolder(s, d);
    expect(["mine", "theirs"].map((name) => fs.statSync(join(d, name)).mode & 0o7777)).toEqual([0o4755, 0o755]);
  });
});
