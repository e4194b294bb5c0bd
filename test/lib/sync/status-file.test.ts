import * as fs from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { synchronizeFolder } from "mytool/sync";
import { describe, expect, it } from "vitest";
import { ROOT } from "../../support/cli.js";
import {
  brief,
  makeContext,
  makePair,
  numbered,
  PAST,
  read,
  readKept,
  readWithAttributes,
  remove,
  write,
} from "./support/trees.js";

async function setUpSynced(files: Record<string, string> = numbered(40, "dir/")) {
  const pair = makePair(files);
  const sync = async (options = {}) =>
    brief(await synchronizeFolder(pair.s, pair.d, { fileDate: pair.fileDate, ...options }));
  await sync();
  return { ...pair, sync };
}

/** A file that the next run will not look at unless it has changed in the source. */
function findUnsampled(fileDate: string): string {
  const header = fs.readFileSync(fileDate, "utf8").split("\n")[1];
  return Object.keys(numbered(40, "dir/")).find((path) => !header.includes(`"${path}"`))!;
}

describe("the status file", () => {
  it("stands in for the destination, until verify repairs what was lost", async () => {
    const { s, d, fileDate, sync } = await setUpSynced();
    const lost = findUnsampled(fileDate);
    remove(d, lost);
    write(d, { stranger: "1" });
    const before = fs.statSync(fileDate);
    expect(await sync()).toEqual([]);
    expect(fs.statSync(fileDate).ino).toBe(before.ino);
    expect(await sync({ verify: true })).toEqual([`copy ${lost} new`, "delete stranger extra"]);
    expect(read(d)).toEqual(read(s));
  });

  it("looks before it replaces a file", async () => {
    const { s, d, fileDate, sync } = await setUpSynced();
    const path = findUnsampled(fileDate);
    write(s, { [path]: "mine" }, PAST + 10);
    write(d, { [path]: "theirs" }, PAST + 20);
    expect(await sync()).toEqual([`conflict ${path} is newer in the destination, and differs`]);
  });

  it("looks at each folder on the way, which may have become a link", async () => {
    const { root, s, d, sync } = await setUpSynced({ ...numbered(40, "dir/"), "empty/inner/": "" });
    write(root, { "outside/inner/": "" });
    remove(d, "empty");
    write(d, { empty: "-> ../outside" });
    write(s, { "empty/inner/f": "1" });
    await sync();
    expect(read(d)).toEqual(read(s));
    expect(read(join(root, "outside"))).toEqual({ "inner/": "" });
  });

  it("refuses an empty or missing destination before any change", async () => {
    const { root, s, d, sync } = await setUpSynced();
    remove(d, "dir");
    write(s, { added: "1" });
    const before = readWithAttributes(root);
    await expect(sync()).rejects.toMatchObject({ code: "OTHER_DRIVE" });
    expect(readWithAttributes(root)).toEqual(before);
    remove(d);
    await expect(sync({ createDest: true })).rejects.toMatchObject({ code: "OTHER_DRIVE" });
    expect(fs.existsSync(d)).toBe(false);
    await sync({ createDest: true, verify: true });
    expect(read(d)).toEqual(read(s));
  });

  it("notices an older copy of the same tree in the destination's place", async () => {
    const { root, s, d, fileDate, sync } = await setUpSynced();
    await synchronizeFolder(d, join(root, "older"), { createDest: true });
    const path = findUnsampled(fileDate);
    write(s, { [path]: "changed" }, PAST + 10);
    await sync();
    remove(d);
    fs.renameSync(join(root, "older"), d);
    expect(await sync()).toEqual([`copy ${path} size`]);
  });

  it("knows its pair under any spelling, and refuses another", async () => {
    const { root, s, d, fileDate } = await setUpSynced();
    write(root, { alias: "-> s", "other/f": "1" });
    for (const spelling of [`${root}/./s/`, `${root}/alias`]) {
      expect(await synchronizeFolder(spelling, `${d}/dir/..`, { fileDate })).toEqual([]);
    }
    const before = read(root);
    for (const [from, to] of [
      [join(root, "other"), d],
      [s, join(root, "other")],
      [d, s],
    ]) {
      await expect(synchronizeFolder(from, to, { fileDate, force: true })).rejects.toMatchObject({
        code: "OTHER_PAIR",
      });
    }
    expect(read(root)).toEqual(before);
  });

  it.each<[string, (text: string) => string]>([
    ["emptied", () => ""],
    ["cut in its first line", (text) => text.slice(0, 9)],
    ["cut in half", (text) => text.slice(0, text.length / 2)],
    ["cut at a line's end", (text) => text.replace(/crc32.*\n/, "")],
    ["changed in one digit", (text) => text.replace("33188", "33189")],
    ["zeroed", (text) => "\0".repeat(text.length)],
  ])("gives way to a full scan when %s", async (_, damage) => {
    const { d, fileDate, sync } = await setUpSynced();
    const lost = findUnsampled(fileDate);
    remove(d, lost);
    fs.writeFileSync(fileDate, damage(fs.readFileSync(fileDate, "utf8")));
    expect(await sync()).toEqual([`copy ${lost} new`]);
    expect(fs.readFileSync(fileDate, "utf8")).toMatch(/^mytool-sync-status 2\n[^]*\ncrc32 \w{8}\n$/);
  });

  it("keeps pyquickhelper's aside, and replaces it after a full scan", async () => {
    const { root, s, d, fileDate } = makePair({ a: "1" });
    const line = `${s}/a\t1\t2018-03-04 10:11:12.123456\t2018-03-01 09:00:00\tc4ca4238a0b923820dcc509a6f75849b\r\n`;
    const old = `\ufeff${line}${s}/é\t0\t\t\t\r\n`;
    write(root, { "status.pyquickhelper": "taken" });
    fs.writeFileSync(fileDate, old);
    await synchronizeFolder(s, d, { fileDate, avoidCopy: true });
    expect(fs.readdirSync(root)).toEqual(["d", "s", "status", "status.pyquickhelper"]);
    const { context, told } = makeContext();
    expect(brief(await synchronizeFolder(s, d, { fileDate }, context))).toEqual(["copy a new"]);
    expect(fs.readFileSync(`${fileDate}.pyquickhelper.2`, "utf8")).toBe(old);
    expect(told.log).toEqual([expect.stringContaining("status.pyquickhelper.2")]);
    expect(fs.readFileSync(fileDate, "utf8")).toMatch(/^mytool-sync-status 2\n/);
  });

  it.each([
    ["my notes\n", /not a status file/],
    ["apples\t3\tred\tround\tsweet\n", /not a status file/],
    ["a\t1\t\t\t\nand then prose\n", /not a status file/],
    ["\0\0\0binary", /not a status file/],
    ["mytool-sync-status 3\n", /version 3/],
  ])("refuses %j and leaves it", async (content, message) => {
    const { root, s, d, fileDate } = makePair({ a: "1" });
    write(root, { status: content });
    const before = read(root);
    await expect(synchronizeFolder(s, d, { fileDate, force: true, verify: true })).rejects.toThrow(message);
    expect(read(root)).toEqual(before);
  });

  it("changes nothing when it cannot be written", async () => {
    const { root, s, d } = makePair({ a: "1" });
    await expect(synchronizeFolder(s, d, { fileDate: join(root, "no/such") })).rejects.toThrow(/cannot be written/);
    expect(read(d)).toEqual({});
  });

  it.each(["s", "d"] as const)("is neither copied nor deleted when kept in %s", async (side) => {
    const pair = makePair({ a: "1" });
    const fileDate = join(pair[side], "status");
    expect(brief(await synchronizeFolder(pair.s, pair.d, { fileDate }))).toEqual(["copy a new"]);
    for (const verify of [false, true])
      expect(await synchronizeFolder(pair.s, pair.d, { fileDate, verify })).toEqual([]);
    expect([pair.s, pair.d].filter((folder) => "status" in read(folder))).toEqual([pair[side]]);
  });
});

describe("a stored status file", () => {
  /** Rebuilds the pair that the file was written for. `unseen` is in no record, so a scan would remove it. */
  function restore(version: number) {
    const { root } = makePair();
    const [s, d, fileDate] = ["source", "destination", "status"].map((name) => join(root, name));
    for (const side of [s, d]) {
      write(side, { "a.txt": "a", "sub/\xc3\xa9.txt": "bb", "sub/": "" }, 1_700_000_000);
      for (const path of ["a.txt", "sub/é.txt", "sub"]) fs.chmodSync(join(side, path), path === "sub" ? 0o755 : 0o644);
    }
    write(d, { unseen: "" });
    // The file is bound to its pair's paths, and to the moments at which the copies were created.
    const createdAt = (path: string) => fs.statSync(join(d, path)).birthtimeMs || fs.statSync(join(d, path)).ctimeMs;
    const body = fs
      .readFileSync(join(ROOT, "test/formats", String(version), "sync-status"), "utf8")
      .replaceAll("/pair/", `${root}/`)
      .replace(/(\["([^"]+)",\[\d+,\d+,\d+,)[\d.]+\]\]/g, (_, start, path) => `${start}${createdAt(path)}]]`)
      .replace(/crc32 .*\n$/, "");
    fs.writeFileSync(fileDate, `${body}crc32 ${crc32(body).toString(16).padStart(8, "0")}\n`);
    return { s, d, fileDate };
  }

  it.each([1, 2])("of version %i spares the scan, and is written as version 2", async (version) => {
    const { s, d, fileDate } = restore(version);
    const { context, told } = makeContext();
    expect(await synchronizeFolder(s, d, { fileDate }, context)).toEqual([]);
    expect(fs.readFileSync(fileDate, "utf8")).toMatch(/^mytool-sync-status 2\n/);
    remove(s, "a.txt");
    expect(brief(await synchronizeFolder(s, d, { fileDate }, context))).toEqual(["delete a.txt extra"]);
    expect([told, readKept(d), read(d).unseen]).toEqual([{ log: [], warn: [], fail: [] }, undefined, ""]);
  });
});
