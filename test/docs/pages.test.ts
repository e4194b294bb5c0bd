// One page alone: npx vitest run test/docs -t docs/guide.md
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, ROOT } from "../support/cli.js";
import { findBrokenLinks } from "./links.js";
import { checkTranscripts, matchesOutput, readSteps } from "./transcript.js";

function listPages(folder: string): string[] {
  return readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return ["node_modules", "dist"].includes(entry.name) ? [] : listPages(path);
    return path.endsWith(".md") ? path : [];
  });
}

const pages = ["README.md", "CONTRIBUTING.md", ...listPages("docs"), ...listPages("examples")].filter((page) =>
  existsSync(join(ROOT, page)),
);

describe.for(pages)("%s", (page) => {
  const markdown = readFileSync(join(ROOT, page), "utf8");

  test("has no broken link", () => {
    expect(findBrokenLinks(join(ROOT, page))).toEqual([]);
  });

  if (readSteps(markdown).some(({ file }) => file === undefined))
    test("prints what its transcripts say", { timeout: 300_000 }, () => {
      const faults = checkTranscripts(markdown, page.startsWith("examples/") ? join(ROOT, dirname(page)) : undefined);
      expect(faults.length, `\n${faults.join("\n")}\n`).toBe(0);
    });
});

describe("the checks themselves", () => {
  const fence = (info: string, ...lines: string[]) => ["```" + info, ...lines, "```", ""].join("\n");

  test.for([
    ["a\nb\n", "a\nb\n", true],
    ["a\n", "a\nb\n", false],
    ["", "a\n", false],
    ["a\n", "", false],
    ["a\n...\nd\n", "a\nb\nc\nd\n", true],
    ["a\n...\nd\n", "a\nd\n", true],
    ["a\n...\nd\n", "a\nd\ne\n", false],
    ["took ... ms\n", "took 1.5 ms\n", true],
    ["took ... ms\n", "took 1\n2 ms\n", false],
    ["a.c\n", "abc\n", false],
  ] as const)("%j against %j is %s", ([expected, actual, isMatch]) => {
    expect(matchesOutput(expected, actual)).toBe(isMatch);
  });

  test("blocks share a folder and a shell, and a file is written where it stands", () => {
    const page = [
      fence('txt title="in/a.txt"', "it's one"),
      fence("console", "$ cd in; cat \\", "  a.txt", "it's one", "$ mytool nonsense", "...nonsense...", "..."),
      fence('txt title="in/a.txt"', "two"),
      fence("console", "$ cat a.txt; false", "two", "$ echo $?", "1"),
      fence("sh", "$ exit"),
    ];
    expect(checkTranscripts(page.join("\n"))).toEqual([]);
  });

  test("a wrong transcript fails, with its line", () => {
    expect(checkTranscripts(fence("console", "$ echo a", "b", "$ exit"))).toEqual([
      expect.stringContaining("line 2: $ echo a"),
      "line 4: $ exit\nended the shell",
    ]);
  });

  test("a link to no file or no heading is broken", () => {
    const links = "[a](b.md#the-x-flag) [b](b.md#y) [c](c.md) [d](#top) [e](https://example.com) `[f](f.md)`";
    const folder = folderWith({ "a.md": `# Top\n${links}`, "b.md": "## The `x` flag" });
    expect(findBrokenLinks(join(folder, "a.md"))).toEqual(["b.md#y", "c.md"]);
  });
});
