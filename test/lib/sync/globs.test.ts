import * as fs from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import fc from "fast-check";
import { exploreFolder, synchronizeFolder } from "mytool/sync";
import { describe, expect, it } from "vitest";
import { compileGlobs } from "../../../src/lib/sync/select/globs.js";
import { toRaw } from "../../../src/lib/sync/walk/paths.js";
import { folderWith, hasProgram, run } from "../../support/cli.js";
import { makeContext, makePair, read } from "./support/trees.js";

const CHARACTERS = [..."aab1.  ()[]é|+{},!-^$@", "e\u0301"];
const WILDCARDS = ["*", "*", "?", "[ab]", "[!a]", "[^(]", "[a-c]", "[]a]", "[é]", "[[:digit:]]", "[a-]", "[(-+]"];

const name = fc
  .string({ unit: fc.constantFrom(...CHARACTERS), minLength: 1, maxLength: 4 })
  .filter((text) => !/^\.+$/.test(text));
const files = fc
  .sample(fc.tuple(fc.constantFrom("", "", "a/", "a (1)/", "a/é[b]/", "b/a/"), name), 150)
  .map(([folder, file]) => `${folder}${file}x`);

/** A glob made from a part of a real path, so that it matches something, with some characters replaced. */
const glob = fc
  .tuple(
    fc.constantFrom(...files),
    fc.nat(2),
    fc.nat(1),
    fc.infiniteStream(fc.nat(60)),
    fc.constantFrom("", "", "/", "**/"),
    fc.constantFrom("", "", "", "/", "/**", "*"),
  )
  .map(([path, skip, drop, dice, prefix, suffix]) => {
    const parts = path.split("/");
    const kept = parts.slice(Math.min(skip, parts.length - 1), Math.max(parts.length - drop, skip + 1)).join("/");
    const vary = (character: string) => {
      const roll = dice.next().value;
      return character === "/"
        ? "/"
        : (WILDCARDS[roll] ?? (roll < 18 && character < "~" ? `\\${character}` : character));
    };
    return prefix + [...kept].map(vary).join("") + suffix;
  });

describe.runIf(hasProgram("rsync") && hasProgram("git"))("globs", () => {
  const root = folderWith(Object.fromEntries(files.map((path) => [path, ""])));
  const repository = folderWith();
  const git = (...words: string[]) =>
    run("git", [`--git-dir=${repository}`, ...words], { cwd: root, env: { GIT_INDEX_FILE: undefined } }).stdout;
  git("init", "-q", "--bare");
  const sorted = (paths: string[]) => [...new Set(paths)].filter((path) => /x$/.test(path)).sort();
  const askGit = (pattern: string) => sorted(git("--work-tree=.", "ls-files", "-oz", "-x", pattern).split("\0"));
  const askRsync = (...words: string[]) =>
    sorted(
      run("rsync", ["-r8", "--list-only", ...words, `${root}/`], { env: { LC_ALL: "C.UTF-8" } })
        .stdout.split("\n")
        .map((line) => line.replace(/^.*?:\d\d:\d\d /, "")),
    );
  const askUs = (pattern: string) => {
    const matches = compileGlobs([pattern], "--exclude")!;
    const isLeftOut = (parts: string[]) =>
      parts.some((_, index) => matches(toRaw(parts.slice(0, index + 1).join("/")), index < parts.length - 1));
    return sorted(files.filter((path) => !isLeftOut(path.split("/"))));
  };

  it("leave out what git and rsync do", () => {
    let [effective, comparedWithRsync] = [0, 0];
    // In git, a leading "!" negates. A star beside "**" is read in several ways, even by git itself.
    const patterns = fc.sample(
      glob.filter((text) => !/^!|[^/]\*\*|\*\*[^/]/.test(text)),
      Number(process.env.SYNC_RUNS ?? 70),
    );
    for (const pattern of patterns) {
      const ours = askUs(pattern);
      expect(ours, pattern).toEqual(askGit(pattern));
      if (ours.length < sorted(files).length) effective++;
      // rsync differs from git in three ways, and the docs say that git's holds: it does not anchor a path that has no
      // leading slash, it reads a backslash as an escape only beside a wildcard, and its "/**/" needs a folder.
      if ((pattern.includes("\\") && !/[*?[]/.test(pattern)) || pattern.includes("/**/")) continue;
      const anchored = /^(?!\*\*)[^/]+\/[^/]/.test(pattern) ? `/${pattern}` : pattern;
      expect(ours, pattern).toEqual(askRsync(`--filter=- ${anchored}`));
      comparedWithRsync++;
    }
    expect(Math.min(effective, comparedWithRsync)).toBeGreaterThan(patterns.length / 4);
  });

  it("are read from a file as rsync reads them", async () => {
    const text = "b/\n!\n# a*\n; b*\n\n+ a*x\r\n- *(*\r\n?x\n";
    const list = join(folderWith({ list: text }), "list");
    for (const file of [list, "-"]) {
      const { context } = makeContext({ stdin: Readable.from([Buffer.from(`\ufeff${text}`)]) });
      const rows = await synchronizeFolder(root, folderWith(), { excludeFrom: [file], dryRun: true }, context);
      expect(sorted(rows.map(({ path }) => path))).toEqual(askRsync(`--exclude-from=${list}`));
    }
  });
});

it("takes parentheses, bars and plus signs as they are", async () => {
  const { s, d } = makePair(
    { "Chapter 1.pdf": "", "a|b/c": "", "c++/d": "", "c/e": "" },
    { "Photos (old)/a": "", "Tax (1).pdf": "" },
  );
  await synchronizeFolder(s, d, { exclude: ["Photos (old)/*", "* (1).pdf", "a|b", "c++", "c"] });
  expect(read(d)).toEqual({ "Chapter 1.pdf": "", "Photos (old)/": "", "Photos (old)/a": "", "Tax (1).pdf": "" });
  expect(await exploreFolder(s, { prune: ["a|b", "c+*"], returnOnly: "d" })).toEqual([`${s}/c`]);
  expect(fs.existsSync(`${d}.kept`)).toBe(false);
});

it("does not take longer with each star", () => {
  expect(compileGlobs([`${"*a".repeat(40)}*b`], "--exclude")!("a".repeat(255), false)).toBe(false);
});
