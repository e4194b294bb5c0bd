// Reads the transcripts in a Markdown page, and plays them.
import { chmodSync, cpSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import MarkdownIt from "markdown-it";
import { BIN, folderWith, run } from "../support/cli.js";

interface Step {
  readonly line: number;
  /** A file to write, or else a command to run. */
  readonly file?: string;
  script: string;
  expected: string;
}

const quote = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;

export function readSteps(markdown: string): Step[] {
  const steps: Step[] = [];
  for (const { type, info, content, map } of new MarkdownIt().parse(markdown, {})) {
    if (type !== "fence") continue;
    const start = map![0] + 1;
    const file = /\btitle="([^"]+)"/.exec(info)?.[1];
    if (file !== undefined) {
      const script = `mkdir -p "$__page"/${quote(dirname(file))}; printf %s ${quote(content)} > "$__page"/${quote(file)}`;
      steps.push({ line: start, file, script, expected: "" });
    } else if (/^console\b/.test(info)) steps.push(...readCommands(content, start));
  }
  return steps;
}

function readCommands(block: string, start: number): Step[] {
  const steps: Step[] = [];
  for (const [index, text] of block.split("\n").slice(0, -1).entries()) {
    const last = steps.at(-1);
    if (last?.script.endsWith("\\")) last.script += `\n${text}`;
    else if (text.startsWith("$ ")) steps.push({ line: start + index + 1, script: text.slice(2), expected: "" });
    else if (last) last.expected += `${text}\n`;
    else throw new Error(`line ${start + index + 1}: a console block starts with "$ "`);
  }
  return steps;
}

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

/** Plays the steps in one shell, so that `cd`, `export` and `$?` carry over, and gives each one's output. */
function playSteps(steps: readonly Step[], startFrom: string | undefined): string[] {
  const scratch = folderWith({ "bin/mytool": `#!/bin/sh\nexec ${quote(process.execPath)} ${quote(BIN)} "$@"\n` });
  chmodSync(join(scratch, "bin/mytool"), 0o755);
  const cwd = join(scratch, "page");
  const filter = (path: string) => !["node_modules", "dist"].includes(basename(path));
  if (startFrom === undefined) mkdirSync(cwd);
  else cpSync(startFrom, cwd, { recursive: true, filter });
  const mark = "\x1e end of step \x1e";
  const lines = steps.map(
    ({ script }) => `(exit $__status); eval ${quote(script)}; __status=$?; printf %s ${quote(mark)}`,
  );
  writeFileSync(join(scratch, "play.sh"), ["exec 2>&1", '__page="$PWD"', "__status=0", ...lines].join("\n"));
  const homes = ["CACHE", "CONFIG", "DATA", "STATE"].map((kind) => [`XDG_${kind}_HOME`, join(scratch, kind)]);
  const PATH = [join(scratch, "bin"), dirname(process.execPath), process.env.PATH].join(delimiter);
  const env = { ...Object.fromEntries(homes), PATH, TZ: "UTC", LC_ALL: "C.UTF-8", COLUMNS: undefined };
  return run("bash", [join(scratch, "play.sh")], { cwd, env, input: "" })
    .stdout.split(mark)
    .slice(0, -1);
}

/** What went otherwise than the page says. It starts in an empty folder, or in a copy of `startFrom`. */
export function checkTranscripts(markdown: string, startFrom?: string): string[] {
  const steps = readSteps(markdown);
  const outputs = playSteps(steps, startFrom);
  return steps.flatMap(({ line, file, script, expected }, index) => {
    const actual = outputs[index];
    const heading = `line ${line}: ${file ?? `$ ${script}`}`;
    if (actual === undefined) return index === outputs.length ? `${heading}\nended the shell` : [];
    return matchesOutput(expected, actual) ? [] : `${heading}\n--- the page says\n${expected}--- it printed\n${actual}`;
  });
}
