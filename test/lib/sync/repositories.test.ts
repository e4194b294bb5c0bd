import * as fs from "node:fs";
import { join } from "node:path";
import { exploreFolder, synchronizeFolder } from "mytool/sync";
import { describe, expect, it } from "vitest";
import { folderWith, hasProgram, run } from "../../support/cli.js";
import { makeContext, read, remove, write } from "./support/trees.js";

const ODD_NAME = `é & "x" <y>.txt`;

function must(program: string, words: string[], cwd: string): void {
  const { status, stderr } = run(program, program === "svn" ? ["--config-dir", folderWith(), ...words] : words, {
    cwd,
    env: { LC_ALL: "C.UTF-8", GIT_DIR: undefined, GIT_INDEX_FILE: undefined },
  });
  expect(status, stderr).toBe(0);
}

describe.each(["git", "svn"].filter(hasProgram))("a working copy of %s", (program) => {
  function makeWorkingCopy(tracked: Record<string, string>, untracked: Record<string, string>): string {
    const folder = folderWith(tracked);
    if (program === "git") {
      must("git", ["init", "-q"], folder);
      must("git", ["add", "."], folder);
    } else {
      const repository = folderWith();
      must("svnadmin", ["create", "."], repository);
      must("svn", ["checkout", `file://${repository}`, "."], folder);
      must("svn", ["add", "--force", "."], folder);
      must("svn", ["commit", "-m", "First"], folder);
    }
    write(folder, untracked);
    return folder;
  }

  it("is listed as far as it is tracked and there", async () => {
    const folder = makeWorkingCopy({ "src/a": "", [ODD_NAME]: "", gone: "" }, { "src/b": "", "build/c": "" });
    remove(folder, "gone");
    expect(await exploreFolder(folder, { repo: true })).toEqual(
      ["src", "src/a", ODD_NAME].map((path) => join(folder, path)),
    );
    expect(await exploreFolder(join(folder, "src"), { repo: true })).toEqual([join(folder, "src/a")]);
  });

  it("gives only its tracked files as a source", async () => {
    const source = makeWorkingCopy({ "src/a": "1" }, { "src/b": "2", "build/c": "3" });
    const destination = folderWith({ stale: "4", "src/b": "older" });
    await synchronizeFolder(source, destination, { repo1: true, force: true });
    expect(read(destination)).toEqual({ "src/": "", "src/a": "1", "src/b": "older" });
  });

  it.runIf(program === "git")("warns when it tracks no file of the source", async () => {
    const source = join(makeWorkingCopy({ a: "1" }, { "build/b": "2" }), "build");
    const { context, told } = makeContext();
    await synchronizeFolder(source, folderWith(), { repo1: true }, context);
    expect(told.warn).toEqual(["--repo1 matches no file of the source."]);
  });

  it("warns of a repository inside the source", async () => {
    const source = makeWorkingCopy({ "src/a": "1" }, {});
    fs.renameSync(makeWorkingCopy({ b: "2" }, {}), join(source, "src/inner"));
    if (program === "git") {
      must("git", ["update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},src/inner`], source);
    }
    const { context, told } = makeContext();
    await synchronizeFolder(source, folderWith(), { repo1: true }, context);
    expect(told.warn).toEqual([expect.stringMatching(/repository inside the source: "src\/inner"/)]);
  });

  it("loses only its tracked files as a destination, and never its history", async () => {
    const destination = makeWorkingCopy({ "old/a": "1", stale: "2" }, { "old/notes": "3" });
    const history = read(join(destination, `.${program}`));
    await synchronizeFolder(makeWorkingCopy({ fresh: "4" }, {}), destination, { repo2: true, force: true });
    expect(Object.keys(read(destination)).filter((path) => !path.startsWith("."))).toEqual([
      "fresh",
      "old/",
      "old/notes",
    ]);
    expect(read(join(destination, `.${program}`))).toEqual(history);
  });
});
