import * as fs from "node:fs";
import { join } from "node:path";
import { synchronizeFolder, type SyncOptions } from "mytool/sync";
import { describe, expect, it } from "vitest";
import { ENGINES, hasFakeDrive, syncOnDrive } from "./support/drive.js";
import {
  brief,
  inodeOf,
  makeContext,
  makePair,
  makeSyncedPair,
  numbered,
  PAST,
  read,
  readKept,
  readWithAttributes,
  remove,
  setTime,
  write,
} from "./support/trees.js";

describe.each([false, true])("options (status file: %s)", (hasStatus) => {
  it("check compares content, changes nothing, and fails on any difference", async () => {
    const { root, d, sync, told } = await makeSyncedPair(numbered(40), hasStatus);
    expect([await sync({ check: true }), told.fail]).toEqual([[], []]);
    write(d, { f17: "content 71", extra: "" });
    remove(d, "f18");
    const before = readWithAttributes(root);
    expect(await sync({ check: true })).toEqual(["delete extra extra", "copy f17 content", "copy f18 new"]);
    expect(told).toEqual({ log: [], warn: [], fail: ["The destination differs from the source."] });
    expect(readWithAttributes(root)).toEqual(before);
  });

  it("maxDelete stops after so many, fails, and leaves the rest to a later run", async () => {
    const { s, d, sync, told } = await makeSyncedPair({ a: "a", ...numbered(3, "dir/") }, hasStatus);
    remove(s, "dir");
    expect(await sync({ maxDelete: 0 })).toEqual(["fail . still holds 4 items to delete, past --max-delete 0"]);
    const planned = await sync({ maxDelete: 2, dryRun: true });
    expect(await sync({ maxDelete: 2 })).toEqual(planned);
    expect([Object.keys(read(d)), told.fail.length]).toEqual([["a", "dir/", "dir/0"], 1]);
    expect(await sync({ maxDelete: 2 })).toEqual(["delete dir extra", "delete dir/0 extra"]);
  });

  it("maxDelete also holds for a folder that a file would replace", async () => {
    const { s, d, sync } = await makeSyncedPair({ a: "a", ...numbered(3, "dir/") }, hasStatus);
    const before = read(d);
    remove(s, "dir");
    write(s, { dir: "now a file" });
    await sync({ maxDelete: 2 });
    expect(read(d)).toEqual(before);
  });

  it("modifyWindow takes near times for the same, and does not hide an edit from a later run", async () => {
    const { s, sync } = await makeSyncedPair({ near: "old", far: "old", grown: "old" }, hasStatus);
    write(s, { near: "new", grown: "newer" }, PAST + 2);
    write(s, { far: "new" }, PAST + 3);
    expect(await sync({ modifyWindow: 2 })).toEqual(["copy far content", "copy grown size"]);
    expect(await sync()).toEqual(["copy near content"]);
  });

  it("hardLinks links new copies, joins old ones, and follows an edit", async () => {
    const { s, d, sync } = await makeSyncedPair({ a: "1", same: "1" }, hasStatus);
    fs.linkSync(join(s, "a"), join(s, "b"));
    await sync();
    write(s, { "dir/new": "2" });
    for (const [from, to] of [
      ["a", "dir/c"],
      ["dir/new", "twin"],
    ])
      fs.linkSync(join(s, from), join(s, to));
    const listGroups = (root: string) => {
      const inodes = ["a", "b", "dir/c", "dir/new", "twin", "same"].map((path) => inodeOf(root, path));
      return inodes.map((inode) => inodes.indexOf(inode));
    };
    for (const change of [
      () => undefined,
      () => write(s, { b: "edited" }, PAST + 10),
      () => setTime(join(s, "twin"), PAST + 20),
    ]) {
      change();
      await sync({ hardLinks: true });
      expect([listGroups(d), readWithAttributes(d), readKept(d)]).toEqual([
        listGroups(s),
        readWithAttributes(s),
        undefined,
      ]);
      expect(await sync({ hardLinks: true })).toEqual([]);
    }
  });

  it("syncs a change of the set-user-ID or sticky bit alone", async () => {
    const { s, d, sync } = await makeSyncedPair({ program: "1", "dir/": "" }, hasStatus);
    for (const [file, folder] of [
      [0o4755, 0o1755],
      [0o755, 0o755],
    ]) {
      fs.chmodSync(join(s, "program"), file);
      fs.chmodSync(join(s, "dir"), folder);
      expect(await sync()).toEqual(["update dir mode", "update program mode"]);
      expect(readWithAttributes(d)).toEqual(readWithAttributes(s));
    }
  });
});

describe("linkDest", () => {
  it.each(["../d", "absolute"])("makes a snapshot from links to %s, which stays as it was", async (folder) => {
    const { root, s, d } = await makeSyncedPair({ "dir/same": "1", edited: "2", hidden: "3", gone: "4" });
    write(s, { edited: "9" }, PAST + 10);
    fs.chmodSync(join(s, "hidden"), 0o600);
    remove(s, "gone");
    const [before, next] = [readWithAttributes(d), join(root, "next")];
    const rows = await synchronizeFolder(s, next, { createDest: true, linkDest: folder === "absolute" ? d : folder });
    expect(brief(rows)).toEqual(["create dir new", "copy dir/same linked", "copy edited new", "copy hidden new"]);
    expect([inodeOf(next, "dir/same"), readWithAttributes(next)]).toEqual([
      inodeOf(d, "dir/same"),
      readWithAttributes(s),
    ]);
    fs.chmodSync(join(s, "dir/same"), 0o600);
    await synchronizeFolder(s, next, { linkDest: d });
    expect(readWithAttributes(d)).toEqual(before);
  });

  it("links neither to the source, nor through a link, nor to a file that checksum finds different", async () => {
    const { root, s, d } = makePair({ "dir/a": "1", rotten: "2" });
    write(root, { "old/dir": "-> ../s/dir", "old/rotten": "3" });
    await expect(synchronizeFolder(s, d, { linkDest: s })).rejects.toMatchObject({ code: "OVERLAP" });
    const rows = await synchronizeFolder(s, d, { linkDest: "../old", checksum: true });
    expect(brief(rows)).toEqual(["create dir new", "copy dir/a new", "copy rotten new"]);
  });
});

it.runIf(hasFakeDrive).each(ENGINES)("keeps the holes of a sparse file (%s)", async (engine) => {
  const pair = makePair({ image: "start", hole: "" });
  const file = fs.openSync(join(pair.s, "image"), "r+");
  fs.writeSync(file, "middle", 3_000_000);
  fs.closeSync(file);
  for (const name of ["image", "hole"]) fs.truncateSync(join(pair.s, name), 8_000_001);
  await syncOnDrive(engine, pair, {});
  for (const name of ["image", "hole"]) {
    expect(fs.readFileSync(join(pair.d, name)).equals(fs.readFileSync(join(pair.s, name)))).toBe(true);
    expect(fs.statSync(join(pair.d, name)).blocks).toBeLessThanOrEqual(fs.statSync(join(pair.s, name)).blocks);
  }
});

it.each<[SyncOptions, RegExp | undefined]>([
  [{ filter: "[.]JPG$" }, /matches no file.*lower-cased/],
  [{ filter: "(PNG|jpg)$" }, /has a capital letter/],
  [{ filter: "gif" }, /^--filter matches no file of the source\.$/],
  [{ filterCopy: "jpg" }, /^--filter-copy matches no file/],
  [{ filter: String.raw`\S[Jj]?(?P<Ext>.*)\Z` }, undefined],
  [{ filter: /JPG/i }, undefined],
  [{ exclude: ["*.{gif,png}"] }, undefined],
  [{ exclude: ["a[b"] }, /matches nothing/],
  [{ linkDest: "../none" }, /does not exist, so files are copied/],
])("with %o, warns %s", async (options, warning) => {
  const { s, d } = makePair({ "A.JPG": "1" });
  const { context, told } = makeContext();
  await synchronizeFolder(s, d, options, context);
  expect(told.warn).toEqual(warning === undefined ? [] : [expect.stringMatching(warning)]);
});

it.each<[SyncOptions, RegExp]>([
  [{ check: true, sizeDifferent: true }, /--check compares content/],
  [{ maxDelete: -1 }, /--max-delete must be at least 0/],
  [{ modifyWindow: 0.5 }, /--modify-window must be a whole number/],
  [{ excludeFrom: ["/no/such"] }, /--exclude-from: .*no such file/],
  [{ hardLinks: true, operations: () => true }, /operations callback/],
])("refuses %o", async (options, message) => {
  const { s, d } = makePair({ a: "1" });
  await expect(synchronizeFolder(s, d, options)).rejects.toThrow(message);
  expect(read(d)).toEqual({});
});

it("protects what any alternative between braces matches, and the name with the braces", async () => {
  const { s, d } = makePair({ a: "1" });
  await synchronizeFolder(s, d);
  for (const name of ["x.xmp", "y.db1", "z.{xmp,db{1,2}}", "gone.db"]) fs.writeFileSync(join(d, name), "");
  await synchronizeFolder(s, d, { exclude: ["*.{xmp,db{1,2}}"], force: true });
  expect(Object.keys(read(d)).sort()).toEqual(["a", "x.xmp", "y.db1", "z.{xmp,db{1,2}}"]);
  await expect(synchronizeFolder(s, d, { exclude: ["{a,b}".repeat(30)] })).rejects.toThrow("1024 globs at most");
});

it("stops when a bare -n is not confirmed, and does not ask when it has a value", async () => {
  const { s, d } = makePair({ a: "1" });
  const sync = (...flags: string[]) =>
    synchronizeFolder(s, d, { noDeletion: true }, makeContext({ argv: [s, d, ...flags] }).context);
  await expect(sync("-n")).rejects.toThrow(/Nothing was changed/);
  expect(read(d)).toEqual({});
  for (const flags of [["-n", "1"], ["--no-deletion"], ["--no-deletion", "--", "-n"]]) await sync(...flags);
  expect(read(d)).toEqual({ a: "1" });
});

it("takes one glob that plain JavaScript passes in place of a list", async () => {
  const { s, d } = makePair({ a: "1", "b.tmp": "2" });
  await synchronizeFolder(s, d, { exclude: "*.tmp" as never });
  expect(read(d)).toEqual({ a: "1" });
});
