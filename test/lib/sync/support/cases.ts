// The accidents that must end well on any drive. They use no link and no mode, which exFAT lacks.
import * as fs from "node:fs";
import { join } from "node:path";
import { synchronizeFolder } from "mytool/sync";
import { expect, it } from "vitest";
import {
  makeContext,
  makePair,
  makeSyncedPair,
  move,
  numbered,
  PAST,
  read,
  readKept,
  remove,
  setTime,
  write,
  writeNow,
} from "./trees.js";

/** @param findDrive - Gives the folder under which destinations are made, if not beside the source. */
export function defineCases(hasStatus: boolean, findDrive: () => string | undefined = () => undefined): void {
  const setUp = (files: Record<string, string>) => makeSyncedPair(files, hasStatus, findDrive());

  it("keeps nothing in an ordinary run", async () => {
    const { s, d, sync, told } = await setUp({ a: "1", b: "2", "dir/c": "3", "dir/d": "4", e: "5", log: "6" });
    for (const path of ["a", "dir", "e"]) remove(s, path);
    write(s, { b: "edited", "e/f": "7", log: "" }, PAST + 10);
    await sync();
    expect([read(d), readKept(d), told]).toEqual([read(s), undefined, { log: [], warn: [], fail: [] }]);
  });

  it("keeps the unrelated files of a first destination, and mentions them until they are removed", async () => {
    const { s, d, fileDate } = makePair({ a: "1", README: "mine" }, { ...numbered(3), README: "theirs" }, findDrive());
    const { context, told } = makeContext();
    const sync = () => synchronizeFolder(s, d, hasStatus ? { fileDate } : {}, context);
    expect((await sync()).filter(({ action }) => action === "delete")).toHaveLength(3);
    expect([read(d), readKept(d)]).toEqual([read(s), { ...numbered(3), README: "theirs" }]);
    expect(told.warn).toEqual([
      expect.stringMatching(
        /^Kept 4 files \(33 B: "README", "f0", "f1" and 1 more\) in ".*d\.kept.*not look like a copy/,
      ),
    ]);
    await sync();
    remove(`${d}.kept`);
    await sync();
    expect(told.log).toEqual([expect.stringMatching(/d\.kept" holds 4 files \(33 B\)/)]);
  });

  it("keeps the copy of a folder of more than ten files that is now empty", async () => {
    const { s, d, sync } = await setUp({ ...numbered(25), ...numbered(11, "usb/deep/"), ...numbered(10, "few/") });
    for (const path of ["usb", "few"]) remove(s, path);
    write(s, { "usb/deep/": "", "few/": "" });
    await sync();
    expect([read(d), readKept(d)]).toEqual([read(s), numbered(11, "usb/deep/")]);
  });

  it("keeps new work when the arguments are swapped", async () => {
    const { s, d } = await setUp({ a: "1", "dir/b": "2" });
    writeNow(s, "dir/thesis", "new work");
    await synchronizeFolder(d, s);
    expect(readKept(s)).toEqual({ "dir/thesis": "new work" });
  });

  it("keeps what a run with a conflict deletes", async () => {
    const { s, d, sync } = await setUp({ draft: "the draft", final: "old", a: "1" });
    write(d, { final: "edited there" }, PAST + 100);
    move(s, "draft", "final");
    expect(await sync()).toEqual(["delete draft extra", "conflict final is newer in the destination, and differs"]);
    expect([read(d), readKept(d)]).toEqual([{ a: "1", final: "edited there" }, { draft: "the draft" }]);
  });

  it("loses neither file when an older one is moved over a newer", async () => {
    const { s, d, sync } = await setUp({ draft: "the draft", a: "1" });
    write(s, { final: "newer" }, PAST + 100);
    await sync();
    move(s, "draft", "final");
    await sync();
    expect([...Object.values(read(d)), ...Object.values(readKept(d)!)].sort()).toEqual(["1", "newer", "the draft"]);
  });

  it("keeps a good copy that checksum replaces with a rotten file", async () => {
    const { s, d, sync } = await setUp({ photo: "good", edited: "old" });
    write(s, { photo: "g00d" });
    write(s, { edited: "new" }, PAST + 10);
    await sync({ checksum: true });
    expect([read(d), readKept(d)]).toEqual([read(s), { photo: "good" }]);
  });

  it("keeps the copies of many files that were cut to nothing", async () => {
    const { s, d, sync } = await setUp(numbered(12));
    write(s, Object.fromEntries(Object.keys(numbered(12)).map((name) => [name, ""])), PAST + 10);
    await sync();
    expect([read(d), readKept(d)]).toEqual([read(s), numbered(12)]);
  });

  it("keeps the rest of a drive that is given in place of its subfolder", async () => {
    const { s, d } = await setUp({ ...numbered(5, "photos/"), "letters/a": "1" });
    write(s, { "photos/new": "2" });
    await synchronizeFolder(join(s, "photos"), d);
    expect(readKept(d)).toEqual({ "letters/a": "1" });
  });

  it("leaves a drive's own folders alone, and takes a source that has only those for empty", async () => {
    const own = ["lost+found", ".Trash-1000", ".Trashes", "System Volume Information", "$RECYCLE.BIN"];
    const { s, d, sync } = await setUp({ a: "1" });
    write(d, Object.fromEntries(own.map((name) => [`${name}/x`, "1"])));
    expect(await sync({ verify: true })).toEqual([]);
    remove(s, "a");
    write(s, { "System Volume Information/y": "2", "lost+found/": "" });
    await expect(sync()).rejects.toThrow(/source is empty/);
  });

  it("brings two drives up to date in turn", async () => {
    const { s, d, sync } = await setUp(numbered(30));
    await synchronizeFolder(d, `${d}-other`, { createDest: true });
    const swapDrives = () =>
      [
        [d, `${d}-out`],
        [`${d}-other`, d],
        [`${d}-out`, `${d}-other`],
      ].forEach(([from, to]) => fs.renameSync(from, to));
    write(s, numbered(20, "photos/"), PAST + 10);
    await sync();
    const changes = [
      () => write(s, { added: "1", f17: "edited" }, PAST + 20),
      () => remove(s, "f23"),
      () => write(s, { "empty/": "" }),
    ];
    for (const change of changes) {
      change();
      for (let turn = 0; turn < 2; turn++) {
        swapDrives();
        await sync();
        expect([read(d), readKept(d)]).toEqual([read(s), undefined]);
      }
    }
  });

  it("renames a folder that holds most of the files, and rotates files in a cycle", async () => {
    const { s, d, sync } = await setUp({ ...numbered(20, "big/"), a: "1" });
    for (const [index, name] of ["x", "y", "z"].entries()) write(s, { [name]: name }, PAST + 10 * index);
    await sync();
    for (const [from, to] of [
      ["big", "new/name"],
      ["x", "t"],
      ["y", "x"],
      ["z", "y"],
      ["t", "z"],
    ])
      move(s, from, to);
    expect((await sync()).filter((row) => !row.endsWith(" renamed"))).toEqual(["create new new"]);
    expect([read(d), readKept(d)]).toEqual([read(s), undefined]);
    expect(await sync({ check: true })).toEqual([]);
  });

  it.each([3600, -3600])("copies only the edited file when every time is off by %i s", async (shift) => {
    const { s, d, sync, told } = await setUp(numbered(5));
    for (const name of Object.keys(numbered(5))) setTime(join(d, name), Math.floor((PAST + shift) / 2) * 2);
    write(s, { f0: "edited" }, PAST + 60);
    expect((await sync({ hashSize: 0 })).filter((row) => !row.startsWith("update"))).toEqual(["copy f0 size"]);
    expect(told.log).toEqual([expect.stringMatching(/times are 1 h (ahead|behind)/)]);
    expect(await sync({ hashSize: 0 })).toEqual([]);
  });

  it.each(["attic/day", "day"])("keeps each day's backup folder %s apart, empty folders included", async (prefix) => {
    const { s, d, sync } = await setUp({ a: "1", b: "2", c: "3", "empty/": "" });
    remove(s, "a");
    await sync({ backupDir: join(d, `${prefix}1`) });
    for (const path of ["b", "empty"]) remove(s, path);
    expect(await sync({ backupDir: join(d, `${prefix}2`), verify: true })).toEqual([
      "delete b extra",
      "delete empty extra",
    ]);
    expect([1, 2].map((day) => read(join(d, prefix + day)))).toEqual([{ a: "1" }, { b: "2", "empty/": "" }]);
  });
}
