// Plays the steps of a page, and compares what they print with what the page says.
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import { quoteForShell } from "mytool";
import { ROOT } from "../support/cli.js";
import type { Step } from "./steps.js";
import { openUserShell, type UserShell } from "./user-shell.js";

/** A line `...` stands for any lines, and `...` inside a line for any text. Blanks at a line's end do not count. */
export function matchesOutput(expected: string, actual: string): boolean {
  const toLines = (text: string) =>
    (text.trimEnd() === "" ? [] : text.trimEnd().split("\n")).map((line) => line.trimEnd());
  const lines = toLines(actual);
  let reached = [0];
  for (const pattern of toLines(expected)) {
    if (reached.length === 0) return false;
    const first = reached[0]!;
    const parts = pattern.split("...").map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
    const expression = new RegExp(`^${parts.join(".*")}$`, "s");
    reached =
      pattern === "..."
        ? Array.from({ length: lines.length - first + 1 }, (_, offset) => first + offset)
        : reached.filter((at) => at < lines.length && expression.test(lines[at]!)).map((at) => at + 1);
  }
  return reached.includes(lines.length);
}

/** What went otherwise than the page says. It starts in an empty folder, or in a copy of `startFrom`. */
export async function playSteps(steps: readonly Step[], startFrom?: string): Promise<string[]> {
  const shell = openUserShell();
  const filter = (path: string) => !["node_modules", "dist"].includes(basename(path));
  if (startFrom !== undefined) cpSync(startFrom, shell.folder, { recursive: true, filter });
  const faults: string[] = [];
  try {
    for (const step of steps) {
      if (step.kind === "file") {
        mkdirSync(dirname(join(shell.folder, step.path)), { recursive: true });
        writeFileSync(join(shell.folder, step.path), step.content);
        continue;
      }
      const { script, expected } = step.kind === "command" ? step : prepareExample(step.code, shell);
      const heading = `line ${step.line}: ${step.kind === "command" ? `$ ${script}` : step.kind}`;
      const result = await shell.run(script);
      if (result === undefined) return [...faults, `${heading}\nended the shell`];
      if (!matchesOutput(expected, result.output))
        faults.push(`${heading}\n--- the page says\n${expected}--- it printed\n${result.output}`);
    }
    return faults;
  } finally {
    shell.close();
  }
}

/** A line that states a value, as in `dot(a, a); // => 14`. */
const STATED_VALUE = /^( *)(\S.*); \/\/ => (.*)$/gm;

/** Prints a value on one line, with the double quotes that the pages use. */
const SHOW_VALUE = `const __show = (value) => {
  const text = process.getBuiltinModule("node:util").inspect(value, { depth: 5, breakLength: Infinity, compact: true });
  process.stderr.write(text.replaceAll("'", '"').replaceAll("[ ", "[").replaceAll(" ]", "]") + "\\n");
};`;

/** vitest's own `expect`, and a `test` that runs at once, since starting vitest itself takes a second or two. */
const VITEST = `export { expect } from ${JSON.stringify(pathToFileURL(join(ROOT, "node_modules/vitest/dist/index.js")))};
export const test = (name, body) => void body();`;

/**
 * Makes a command of a library example. Its stdout is discarded, and its stderr must hold the values that it states
 * and nothing else, so an exception or a warning is a fault.
 */
function prepareExample(code: string, shell: UserShell): { script: string; expected: string } {
  const source = code
    .replace(STATED_VALUE, "$1__show($2);")
    .replace(/(?<=from )"mytool(?:\/(\w+))?"/g, (_, entry = "index") =>
      JSON.stringify(pathToFileURL(join(ROOT, `dist/${entry}.js`))),
    )
    .replace('from "vitest"', `from ${JSON.stringify(`data:text/javascript,${encodeURIComponent(VITEST)}`)}`);
  const file = join(dirname(shell.folder), "example.mjs");
  writeFileSync(file, transformSync(`${SHOW_VALUE}\n${source}`, { loader: "ts", target: "node20" }).code);
  return {
    script: `node ${quoteForShell(file)} >/dev/null || echo "exit code $?"`,
    expected: [...code.matchAll(STATED_VALUE)].map((match) => `${match[3]}\n`).join(""),
  };
}
