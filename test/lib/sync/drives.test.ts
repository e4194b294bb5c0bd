import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ENGINES, hasFakeDrive, syncOnDrive } from "./support/drive.js";
import {
  brief,
  makePair,
  makeSyncedPair,
  move,
  numbered,
  PAST,
  read,
  readKept,
  readWithAttributes,
  remove,
  write,
} from "./support/trees.js";

const CONFIGURATIONS = ENGINES.flatMap((engine) => [false, true].map((hasStatus) => ({ engine, hasStatus })));

describe.runIf(hasFakeDrive).each(CONFIGURATIONS)("$engine, status file: $hasStatus", ({ engine, hasStatus }) => {
  function setUp(source: Record<string, string>, destination: Record<string, string> = {}) {
    const pair = makePair(source, destination);
    const sync = (behaviour: Parameters<typeof syncOnDrive>[3] = {}, options = {}) =>
      syncOnDrive(engine, pair, { fileDate: hasStatus ? pair.fileDate : undefined, ...options }, behaviour);
    return { ...pair, sync };
  }

  it.each(["fat", "short"])("copies nothing again to a drive whose times are %s", async (quirks) => {
    const { s, d, sync } = setUp({});
    write(s, { a: "1", "dir/b": "2", link: "-> a" }, PAST + 1);
    await sync({ quirks });
    expect(fs.statSync(join(d, "a")).mtimeMs).toBeLessThan(fs.statSync(join(s, "a")).mtimeMs - 0.9);
    for (const hashSize of [0, 100])
      expect((await sync({ quirks }, { hashSize, verify: true })).operations).toEqual([]);
    write(s, { a: "9" }, PAST + 1.2);
    expect(brief((await sync({ quirks })).operations)).toEqual(["copy a content"]);
  });

  it("copies with a warning where modes and times are refused, and only once", async () => {
    const { s, d, sync } = setUp({ a: "1", "dir/b": "22" });
    fs.chmodSync(join(s, "a"), 0o777);
    const first = await sync({ quirks: "refuse" });
    expect(first.messages).toEqual(["The destination refused to set modes or times: operation not permitted."]);
    expect(read(d)).toEqual(read(s));
    expect((await sync({ quirks: "refuse" }, { hashSize: 1 })).operations).toEqual([]);
  });

  it("keeps a file or a folder whose name changed only in case, on a drive that ignores it", async () => {
    const { s, d, sync } = setUp({ ...numbered(9), a: "1", b: "2", "dir/c": "3" });
    await sync({ quirks: "case" });
    for (const name of ["a", "b", "dir"]) fs.renameSync(join(s, name), join(s, name.toUpperCase()));
    write(s, { B: "changed", "DIR/e": "4" }, PAST + 10);
    expect(brief((await sync({ quirks: "case" })).operations)).toEqual(["copy B size", "copy DIR/e new"]);
    expect((await sync({ quirks: "case" })).operations).toEqual([]);
    fs.renameSync(join(s, "A"), join(s, "a"));
    expect((await sync({ quirks: "case" })).operations).toEqual([]);
    expect(read(d)).toEqual({ ...numbered(9), a: "1", b: "changed", "dir/": "", "dir/c": "3", "dir/e": "4" });
  });

  it("reports a new name that takes the old spelling of a renamed file, and restores that file later", async () => {
    const { s, d, sync } = setUp({ a: "first" });
    await sync({ quirks: "case" });
    fs.renameSync(join(s, "a"), join(s, "A"));
    await sync({ quirks: "case" });
    write(s, { a: "second" }, PAST + 10);
    expect(brief((await sync({ quirks: "case" })).operations)).toContainEqual(expect.stringMatching(/^fail A /));
    remove(s, "a");
    await sync({ quirks: "case" }, { overwriteNewer: true });
    expect(Object.values(read(d))).toEqual(["first"]);
  });

  it("follows a change of case on a drive that tells the two apart", async () => {
    const { s, d, sync } = setUp({ A: "1", b: "2", B: "3" }, { a: "1" });
    await sync();
    expect(read(d)).toEqual(read(s));
  });

  it("reports names that the drive cannot tell apart, and lets neither overwrite the other", async () => {
    const { root, d, sync } = setUp({ A: "upper", a: "lower", L: "-> ../outside", "l/f": "1", "M/f": "2", "m/f": "3" });
    write(root, { "outside/": "" });
    for (let run = 0; run < 2; run++) {
      const { operations } = await sync({ quirks: "case" });
      expect(operations.filter(({ action }) => action === "fail").map(({ path }) => path)).toEqual(["L", "a", "m"]);
      expect(read(d)).toEqual({ A: "upper", "l/": "", "l/f": "1", "M/": "", "M/f": "2" });
    }
    expect(read(join(root, "outside"))).toEqual({});
  });

  it("renames on a full drive, and leaves in place what it cannot keep, until it is forced", async () => {
    const { s, d, sync } = setUp({ edited: "old", moved: "precious", gone: "large" });
    await sync();
    write(s, { edited: "newer" }, PAST + 10);
    fs.renameSync(join(s, "moved"), join(s, "there"));
    remove(s, "gone");
    expect(brief((await sync({ quirks: "full" })).operations)).toEqual([
      "fail edited cannot be written: no space left on device",
      "fail gone is left in place, as it cannot be moved to the kept folder: no space left on device",
      "delete moved renamed",
      "copy there renamed",
    ]);
    expect(read(d)).toEqual({ edited: "old", there: "precious", gone: "large" });
    await sync({ quirks: "full" }, { force: true });
    expect(read(d)).toEqual({ edited: "old", there: "precious" });
    await sync();
    expect(read(d)).toEqual(read(s));
    expect(readKept(d)).toBeUndefined();
  });

  it("says that a name is refused, and keeps the copies of files that were renamed to one", async () => {
    const { s, d, sync } = setUp({ same: "1", plain: "moved", edited: "the first", data: "2024" });
    await sync();
    move(s, "plain", "a:b");
    for (const name of ["edited", "data"]) remove(s, name);
    write(s, { "c:d": "second", "data/e:f": "2024, 2025" }, PAST + 10);
    const refused = (path: string) => `fail ${path} has a name that the destination's drive refuses`;
    expect(brief((await sync({ quirks: "names" })).operations)).toEqual([
      refused("a:b"),
      refused("c:d"),
      "delete data type",
      "create data type",
      refused("data/e:f"),
      "delete edited extra",
      "skip plain is kept, as it matches a file that was not copied",
    ]);
    expect(read(d)).toEqual({ same: "1", plain: "moved", "data/": "" });
    expect(readKept(d)).toEqual({ edited: "the first", data: "2024" });
  });

  it("keeps the copies of files that were moved into an unreadable folder", async () => {
    const { s, d, sync } = setUp({ same: "1", a: "moved" });
    await sync();
    move(s, "a", "locked/a");
    await sync({ root: s, quirks: "locked" });
    expect(readKept(d)).toEqual({ a: "moved" });
  });

  it("copies a log that keeps growing up to its size at the start, and keeps no older copy of it", async () => {
    const { s, d, sync } = setUp({ busy: "text" });
    for (const reason of ["new", "size"]) {
      const before = read(s).busy;
      const { operations, messages } = await sync({ root: s, quirks: "append-always" });
      expect(brief(operations)).toEqual([`copy busy ${reason}`]);
      expect(messages).toEqual([expect.stringMatching(/"busy" kept growing/)]);
      expect([read(d).busy.startsWith(before), read(s).busy.startsWith(read(d).busy)]).toEqual([true, true]);
    }
    await sync();
    expect([read(d), readKept(d)]).toEqual([read(s), undefined]);
  });

  it("tries again a file that changes while it is copied", async () => {
    const { s, d, sync } = setUp({ busy: "text" });
    expect(brief((await sync({ root: s, quirks: "append-once" })).operations)).toEqual(["copy busy new"]);
    expect(read(d)).toEqual({ busy: "text+" });
  });

  it("reports a file that keeps changing, and does not record it", async () => {
    const { s, d, sync } = setUp({ busy: "text", calm: "1" }, { busy: "old" });
    const { operations } = await sync({ root: s, quirks: "rewrite" });
    expect(brief(operations)).toEqual(["fail busy kept changing while it was copied", "copy calm new"]);
    expect(read(d)).toEqual({ busy: "old", calm: "1" });
    await sync();
    expect(readWithAttributes(d)).toEqual(readWithAttributes(s));
  });

  it("flushes a file before it replaces another, and its folder before any deletion", async () => {
    const { root, d, sync } = setUp({ replaced: "new!", moved: "1" }, { replaced: "old", before: "1" });
    const { calls } = await sync({ root }, { force: true });
    const order = calls
      .filter((call) => /^(fsync|rename|unlink) /.test(call) && !call.includes(".lock"))
      .map((call) =>
        call
          .replace(d, "d")
          .replace(root, "root")
          .replace(/\.mytool-.*/, "temporary"),
      );
    const saveStatus = hasStatus ? ["fsync root/temporary", "rename root/status", "fsync root"] : [];
    expect(order.slice(0, saveStatus.length)).toEqual(saveStatus);
    const [copying, rest] = [order.slice(saveStatus.length, saveStatus.length + 4), order.slice(saveStatus.length + 4)];
    expect(copying.toSorted()).toEqual([
      "fsync d/temporary",
      "fsync d/temporary",
      "rename d/moved",
      "rename d/replaced",
    ]);
    expect([copying[0], copying[3].split(" ")[0]]).toEqual(["fsync d/temporary", "rename"]);
    expect(rest).toEqual(["fsync d", "unlink d/before", ...(hasStatus ? ["fsync d", ...saveStatus] : [])]);
  });
});

describe.runIf(hasFakeDrive)("a run that replaces many files", () => {
  async function setUp() {
    const { s, d } = await makeSyncedPair(numbered(200));
    write(s, Object.fromEntries(Object.keys(numbered(200)).map((name) => [name, "new"])), PAST + 10);
    return { s, d };
  }

  it("flushes the drive once for each batch, after its files are written and before they are renamed", async () => {
    const pair = await setUp();
    const { calls } = await syncOnDrive("addon", pair, {});
    expect(read(pair.d)).toEqual(read(pair.s));
    const count = (name: string, end: number) => calls.slice(0, end).filter((call) => call.startsWith(name)).length;
    expect([count("syncfs", Infinity), count("fsync", Infinity)]).toEqual([4, 4]);
    for (let end = 0; end <= calls.length; end += 7) {
      expect(count("futimens", end)).toBeGreaterThanOrEqual(50 * count("syncfs", end));
      expect(count("rename", end)).toBeLessThanOrEqual(50 * count("fsync", end));
    }
  });

  it("replaces none of them if that flush fails", async () => {
    const pair = await setUp();
    const { operations } = await syncOnDrive("addon", pair, {}, { quirks: "unflushed" });
    expect(operations.filter(({ action }) => action === "fail")).toHaveLength(200);
    expect(read(pair.d)).toEqual(numbered(200));
  });
});

it.runIf(hasFakeDrive)("does not take a name that cannot be looked up for another spelling of an old one", async () => {
  const run = async (failAt: number) => syncOnDrive("addon", makePair({ A: "1" }, { a: "1" }), {}, { failAt });
  const lookup = (await run(0)).calls.findIndex((call) => /^statx .*\/A$/.test(call));
  expect(brief((await run(lookup + 1)).operations)).toEqual(["fail A cannot be read in the destination: i/o error"]);
});

it.runIf(hasFakeDrive)(
  "does not call it a success when a temporary file that stays holds up the deletions",
  async () => {
    const pair = makePair({ busy: "text" }, { extra: "1" });
    const { operations } = await syncOnDrive("addon", pair, {}, { root: pair.root, quirks: "append-once undeletable" });
    expect(brief(operations)).toEqual([expect.stringMatching(/^fail \.mytool-.* cannot be deleted/), "copy busy new"]);
  },
);

describe.runIf(hasFakeDrive)("with a status file, the calls on the destination", () => {
  async function countCalls(folders: number) {
    const files = Array.from({ length: folders }, (_, index) => numbered(12, `dir${index}/`));
    const pair = makePair(Object.assign({}, ...files));
    const sync = () => syncOnDrive("addon", pair, { fileDate: pair.fileDate });
    const first = await sync();
    const unchanged = (await sync()).calls.length;
    write(pair.s, { "dir1/5": "changed" }, PAST + 10);
    return { first: first.calls, unchanged, oneChange: (await sync()).calls.length };
  }

  it("do not grow with the tree, and a large copy is flushed once", async () => {
    const [small, large] = [await countCalls(10), await countCalls(170)];
    // Up to four samples may be chosen twice over, and are then looked up once.
    expect(large.unchanged).toBeLessThanOrEqual(small.unchanged + 4);
    expect(large.oneChange).toBeLessThanOrEqual(small.oneChange + 5);
    expect(large.unchanged).toBeLessThan(40);
    const flushes = large.first.filter((call) => /^(fsync|syncfs)/.test(call));
    expect(flushes.map((call) => call.split(" ")[0])).toEqual(["syncfs", "fsync"]);
    expect(large.first.indexOf(flushes[0])).toBeGreaterThan(
      large.first.findLastIndex((call) => call.startsWith("rename")),
    );
  });
});
