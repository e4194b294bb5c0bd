import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import MarkdownIt from "markdown-it";

const markdown = new MarkdownIt({ html: true });
const parse = (path: string) => markdown.parse(readFileSync(path, "utf8"), {});

/** By page. The generated references link to their own headings hundreds of times. */
const knownAnchors = new Map<string, string[]>();

/** The anchors that GitHub gives a page's headings, and those written as HTML. */
function listAnchors(path: string): string[] {
  const tokens = parse(path);
  const anchors = [...readFileSync(path, "utf8").matchAll(/<a (?:id|name)="([^"]+)"/g)].map(([, id]) => id!);
  const counts = new Map<string, number>();
  for (const [index, token] of tokens.entries()) {
    if (token.type !== "heading_open") continue;
    const parts = tokens[index + 1]!.children!.filter(({ type }) => type !== "html_inline");
    const text = parts.map(({ content }) => content).join("");
    const slug = text
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-");
    const count = counts.get(slug) ?? 0;
    counts.set(slug, count + 1);
    anchors.push(count === 0 ? slug : `${slug}-${count}`);
  }
  return anchors;
}

/** The relative links and images of a page that lead to no file, or to no heading in it. */
export function findBrokenLinks(path: string): string[] {
  const targets = parse(path)
    .flatMap(({ children }) => children ?? [])
    .flatMap((token) => token.attrGet("href") ?? token.attrGet("src") ?? []);
  return targets.filter((target) => {
    if (/^[a-z][a-z+]*:/i.test(target)) return false;
    const [file, anchor] = target.split("#").map(decodeURIComponent);
    const destination = file ? resolve(dirname(path), file) : path;
    if (!existsSync(destination)) return true;
    if (anchor === undefined || !destination.endsWith(".md")) return false;
    if (!knownAnchors.has(destination)) knownAnchors.set(destination, listAnchors(destination));
    return !knownAnchors.get(destination)!.includes(anchor);
  });
}
