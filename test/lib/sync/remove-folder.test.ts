import * as fs from "node:fs";
import { join } from "node:path";
import { removeFolder } from "mytool/sync";
import { describe, expect, it } from "vitest";
import { folderWith, mytool } from "../../support/cli.js";
import { canBeRefused, mytoolUnprivileged, read, write } from "./support/trees.js";

function setUp() {
  const cwd = folderWith();
  write(cwd, { "top/a\xff": "", "top/sub/b": "", "top/out": "-> ../keep", "keep/c": "", link: "-> keep" });
  return cwd;
}

describe("remove-folder", () => {
  it("removes a tree, a folder after its content, and follows no link", async () => {
    const cwd = setUp();
    const removed = await removeFolder(join(cwd, "top"));
    expect(removed.map(({ path, kind }) => `${kind} ${path.slice(cwd.length + 1)}`)).toEqual([
      "file top/sub/b",
      "dir top/sub",
      "file top/out",
      "file top/a\udcff",
      "dir top",
    ]);
    expect(read(cwd)).toEqual({ "keep/": "", "keep/c": "", link: "-> keep" });
  });

  it("keeps the top when told to", async () => {
    const cwd = setUp();
    await removeFolder(join(cwd, "top"), { removeAlsoTop: false });
    expect(read(join(cwd, "top"))).toEqual({});
  });

  it.each(["link", "link/", "link/.", "link//./"])("removes only the link of %s", async (top) => {
    const cwd = setUp();
    await expect(removeFolder(`${cwd}/${top}`, { removeAlsoTop: false })).rejects.toThrow(/is a link/);
    expect(await removeFolder(`${cwd}/${top}`)).toEqual([{ path: `${cwd}/link`, kind: "file" }]);
    expect(read(join(cwd, "keep"))).toEqual({ c: "" });
  });

  it("needs --yes, but not for a dry run", () => {
    const cwd = setUp();
    const before = read(cwd);
    expect(mytool(["remove-folder", "top"], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--yes"),
    });
    const planned = mytool(["remove-folder", "top", "--dry-run"], { cwd });
    expect(planned.stdout).toContain("top/sub\tdir\n");
    expect(read(cwd)).toEqual(before);
    expect(mytool(["remove-folder", "top", "--yes"], { cwd })).toEqual(planned);
    expect(fs.existsSync(join(cwd, "top"))).toBe(false);
  });

  // Always a dry run, and with a home of its own: a broken guard must fail this test and nothing else.
  it.each([
    ["", /expected the path of a folder/],
    ["/", /root of the file system/],
    ["//.", /root of the file system/],
    ["users/me", /is the home folder/],
    ["alias/me/docs/..", /is the home folder/],
    [".", /holds the home folder/],
    ["missing", /does not exist/],
    ["users/me/docs/file", /is not a folder/],
  ])("refuses %j", (top, message) => {
    const cwd = folderWith();
    write(cwd, { "users/me/docs/file": "", alias: "-> users" });
    const { status, stdout, stderr } = mytool(["remove-folder", "--dry-run", "--top", top], {
      cwd,
      env: { HOME: join(cwd, "users/me") },
    });
    expect({ failed: status !== 0, stdout, stderr }).toEqual({
      failed: true,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });

  it("refuses an empty path in the library too", async () => {
    await expect(removeFolder("", { dryRun: true })).rejects.toThrow(/empty string/);
  });

  it.runIf(canBeRefused)("removes the user's own read-only folders, and leaves the mode of a top that stays", () => {
    const cwd = folderWith({ "top/fixed/b": "", "top/shut/c": "" });
    for (const [path, mode] of [
      ["top/fixed", 0o555],
      ["top/shut", 0],
      ["top", 0o500],
    ] as const)
      fs.chmodSync(join(cwd, path), mode);
    expect(mytoolUnprivileged(["remove-folder", "top", "--yes", "--no-remove-also-top"], { cwd }).status).toBe(0);
    expect([read(cwd), fs.statSync(join(cwd, "top")).mode & 0o777]).toEqual([{ "top/": "" }, 0o500]);
  });

  // Only root can make a folder that belongs to someone else.
  it.runIf(canBeRefused && process.getuid?.() === 0)("stops at a failure, or goes on and reports it", () => {
    const cwd = folderWith({ "top/a": "", "top/fixed/b": "" });
    fs.chownSync(join(cwd, "top/fixed"), 1234, 1234);
    const stderr = expect.stringMatching(/^[^\n]*Cannot remove "top\/fixed\/b": permission denied.\n$/);
    expect(mytoolUnprivileged(["remove-folder", "top", "--yes"], { cwd })).toEqual({ status: 1, stdout: "", stderr });
    const result = mytoolUnprivileged(["remove-folder", "top", "--yes", "--raise_exception", "0"], { cwd });
    expect(result).toEqual({ status: 1, stdout: "path\tkind\ntop/a\tfile\n", stderr });
  });
});
