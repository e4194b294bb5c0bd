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
  const sorted = (paths: string[]) => [...new Set(paths)].filter((path) => /x$/.test(path)).sort();
  /** Runs a command with each word as `$word`, several at once, since rsync spends most of a short run asleep. */
  const runEach = (command: string, words: string[]) => {
    const env = { GIT_DIR: repository, GIT_INDEX_FILE: undefined, LC_ALL: "C.UTF-8", OUT: folderWith() };
    const script = `word=$1; ${command} > "$OUT/$0"`;
    const input = words.map((word, index) => `${index}\0${word}\0`).join("");
    const { status, stderr } = run("xargs", ["-0", "-n2", "-P6", "sh", "-c", script], { cwd: root, env, input });
    expect(status, stderr).toBe(0);
    return words.map((_, index) => fs.readFileSync(join(env.OUT, `${index}`), "utf8"));
  };
  const askGit = (patterns: string[]) =>
    runEach('git --work-tree=. ls-files -oz -x "$word"', patterns).map((text) => sorted(text.split("\0")));
  const askRsync = (flags: string[]) =>
    runEach('rsync -r8 --list-only "$word" ./', flags).map((text) =>
      sorted(text.split("\n").map((line) => line.replace(/^.*?:\d\d:\d\d /, ""))),
    );
  const askUs = (pattern: string) => {
    const matches = compileGlobs([pattern], "--exclude")!;
    const isLeftOut = (parts: string[]) =>
      parts.some((_, index) => matches(toRaw(parts.slice(0, index + 1).join("/")), index < parts.length - 1));
    return sorted(files.filter((path) => !isLeftOut(path.split("/"))));
  };

  it("leave out what git and rsync do", () => {
    runEach('git "$word" -q --bare', ["init"]);
    // In git, a leading "!" negates. A star beside "**" is read in several ways, even by git itself.
    const patterns = fc.sample(
      glob.filter((text) => !/^!|[^/]\*\*|\*\*[^/]/.test(text)),
      Number(process.env.SYNC_RUNS ?? 70),
    );
    const ours = new Map(patterns.map((pattern) => [pattern, askUs(pattern)]));
    askGit(patterns).forEach((theirs, index) => expect(ours.get(patterns[index]), patterns[index]).toEqual(theirs));
    // rsync differs from git in three ways, and the docs say that git's holds: it does not anchor a path that has no
    // leading slash, it reads a backslash as an escape only beside a wildcard, and its "/**/" needs a folder.
    const shared = patterns.filter((text) => !((text.includes("\\") && !/[*?[]/.test(text)) || text.includes("/**/")));
    const filters = shared.map((text) => `--filter=- ${/^(?!\*\*)[^/]+\/[^/]/.test(text) ? "/" : ""}${text}`);
    askRsync(filters).forEach((theirs, index) => expect(ours.get(shared[index]), shared[index]).toEqual(theirs));
    const effective = patterns.filter((pattern) => ours.get(pattern)!.length < sorted(files).length);
    expect(Math.min(effective.length, shared.length)).toBeGreaterThan(patterns.length / 4);
  });

  it("are read from a file as rsync reads them", async () => {
    const text = "b/\n!\n# a*\n; b*\n\n+ a*x\r\n- *(*\r\n?x\n";
    const list = join(folderWith({ list: text }), "list");
    for (const file of [list, "-"]) {
      const { context } = makeContext({ stdin: Readable.from([Buffer.from(`\ufeff${text}`)]) });
      const rows = await synchronizeFolder(root, folderWith(), { excludeFrom: [file], dryRun: true }, context);
      expect(sorted(rows.map(({ path }) => path))).toEqual(askRsync([`--exclude-from=${list}`])[0]);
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
