// Reads the blocks of a Markdown page that run as tests. CONTRIBUTING.md describes them for whoever writes a page.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import MarkdownIt from "markdown-it";
import { ROOT } from "../support/cli.js";

export type Step = { readonly line: number } & (
  | { readonly kind: "file"; readonly path: string; readonly content: string }
  | { readonly kind: "library example"; readonly code: string }
  /** `needsInstall` marks the commands of a `console install` block, which only `npm run test:install` runs. */
  | { readonly kind: "command"; readonly needsInstall: boolean; script: string; expected: string }
);

function listMarkdown(folder: string): string[] {
  return readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return ["node_modules", "dist"].includes(entry.name) ? [] : listMarkdown(path);
    return path.endsWith(".md") ? path : [];
  });
}

export const PAGES = ["README.md", "CONTRIBUTING.md", ...listMarkdown("docs"), ...listMarkdown("examples")].filter(
  (page) => existsSync(join(ROOT, page)),
);

const LIBRARY_IMPORT = /\bfrom "mytool\/(sync|columns|datasets|bench|testing)"/;

export function readSteps(markdown: string): Step[] {
  return new MarkdownIt().parse(markdown, {}).flatMap(({ type, info, content, map }): Step[] => {
    if (type !== "fence") return [];
    const line = map![0] + 1;
    const [language, modifier] = info.split(" ");
    const path = /\btitle="([^"]+)"/.exec(info)?.[1];
    if (path !== undefined) return [{ kind: "file", line, path, content }];
    if (language === "console") return readCommands(content, line, modifier === "install");
    return LIBRARY_IMPORT.test(content) ? [{ kind: "library example", line, code: content }] : [];
  });
}

export const needsInstall = (step: Step) => step.kind === "command" && step.needsInstall;

function readCommands(block: string, start: number, needsInstall: boolean): Step[] {
  const commands: Extract<Step, { kind: "command" }>[] = [];
  for (const [index, text] of block.split("\n").slice(0, -1).entries()) {
    const [last, line] = [commands.at(-1), start + index + 1];
    if (last?.script.endsWith("\\")) last.script += `\n${text}`;
    else if (text.startsWith("$ "))
      commands.push({ kind: "command", line, needsInstall, script: text.slice(2), expected: "" });
    else if (last) last.expected += `${text}\n`;
    else throw new Error(`line ${line}: a console block starts with "$ "`);
  }
  return commands;
}
