// The rules for Windows and macOS, which are plain functions and so can be tested anywhere.
import { win32 } from "node:path";
import { describe, expect, it } from "vitest";
import { examineDrive } from "../../../src/lib/sync/plan/drive.js";
import { compileGlobs } from "../../../src/lib/sync/select/globs.js";
import { Mounts, parseMountInfo, parseMountOutput } from "../../../src/lib/sync/walk/mounts.js";
import { addSeparator } from "../../../src/lib/sync/walk/paths.js";
import { folderWith } from "../../support/cli.js";

describe("on Windows", () => {
  it.each([
    ["C:", "C:a.txt"],
    ["C:\\", "C:\\a.txt"],
    ["C:\\w\\src\\", "C:\\w\\src\\a.txt"],
    ["C:src", "C:src/a.txt"],
    ["\\\\host\\share\\", "\\\\host\\share\\a.txt"],
  ])("a name in %s is %s", (folder, expected) => {
    const path = `${addSeparator(folder, true)}a.txt`;
    expect(path).toBe(expected);
    expect(win32.resolve("C:\\current", path)).toBe(win32.resolve("C:\\current", folder, "a.txt"));
    expect(addSeparator(folder, false)).toBe(`${folder}/`);
  });

  it.each(["cache\\big", ".\\cache\\big\\", "\\cache\\*", "**\\big"])(
    "the glob %s has backslashes for slashes",
    (glob) => {
      const matches = compileGlobs([glob], "--exclude", undefined, win32.sep)!;
      expect([matches("cache/big", true), matches("cachebig", true)]).toEqual([true, false]);
    },
  );
});

it.each([
  ["msdos", { keepsModes: false, hasCoarseTimes: true, isPosix: false }],
  ["exfat", { keepsModes: false, isPosix: false }],
  ["macfuse", { isFuse: true, isPosix: false }],
  ["apfs", { keepsModes: true, isPosix: true }],
])("on macOS, a drive of type %s is recognised", (type, expected) => {
  const volume = folderWith({ "MY (USB) on top/photos/a": "" });
  const output = `/dev/disk3s1s1 on / (apfs, sealed, local)\n/dev/disk4s1 on ${volume}/MY (USB) on top (${type}, local, noowners)\n`;
  const mounts = new Mounts(parseMountOutput(output));
  expect(examineDrive(`${volume}/MY (USB) on top/photos`, mounts, "darwin")).toMatchObject(expected);
});

it("on Linux, a mount point may have a space in it", () => {
  const line = String.raw`36 35 8:17 / /media/MY\040USB rw,nosuid shared:1 master:2 - exfat /dev/sdb1 rw`;
  expect([...parseMountInfo(`${line}\n`)]).toEqual([["/media/MY USB", "exfat"]]);
});
