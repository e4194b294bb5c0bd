// Reads a doc comment with TSDoc, after bending everyday JSDoc into what TSDoc accepts.
import { DocBlock, TSDocConfiguration, TSDocParser, TSDocTagDefinition, TSDocTagSyntaxKind } from "@microsoft/tsdoc";
import type { SourceLocation } from "./diagnostics.js";
import { LINE_TAGS, scanTags, TEXT_TAGS } from "./doc-tags.js";
import { plainText, rawText } from "./doc-text.js";
import { splitWords } from "./option-table.js";
import { ts } from "./typescript.js";

const configuration = new TSDocConfiguration();
configuration.clear(true);
configuration.addTagDefinitions(
  [...LINE_TAGS, ...TEXT_TAGS].map(
    (name) =>
      new TSDocTagDefinition({ tagName: `@${name}`, syntaxKind: TSDocTagSyntaxKind.BlockTag, allowMultiple: true }),
  ),
);
const parser = new TSDocParser(configuration);

export interface DocTag {
  readonly name: string;
  /** As clean text. */
  readonly text: string;
  /** As written. */
  readonly raw: string;
  /** What follows it on its own line, as written and as words. */
  readonly line: string;
  readonly words: readonly string[];
  readonly location: SourceLocation;
}

export interface Doc {
  /** All the text before the first tag. */
  readonly description: string;
  readonly tags: readonly DocTag[];
  readonly unknownTags: readonly Pick<DocTag, "name" | "location">[];
}

export const NO_DOC: Doc = { description: "", tags: [], unknownTags: [] };

export function findTag(doc: Doc, name: string): DocTag | undefined {
  return doc.tags.find((tag) => tag.name === name);
}

export function filterTags(doc: Doc, name: string): DocTag[] {
  return doc.tags.filter((tag) => tag.name === name);
}

/** The doc comments before a node, in order. They may also stand between its decorators and its name. */
export function findDocRanges(node: ts.Node): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  const starts = [node.pos, ...((ts.canHaveDecorators(node) && ts.getDecorators(node)) || []).map(({ end }) => end)];
  const ranges = starts.flatMap((start) => [
    ...(ts.getTrailingCommentRanges(text, start) ?? []),
    ...(ts.getLeadingCommentRanges(text, start) ?? []),
  ]);
  return [...new Map(ranges.map((range) => [range.pos, range])).values()].filter(({ pos }) =>
    /^\/\*\*[^/]/.test(text.slice(pos, pos + 4)),
  );
}

/** The properties of an interface are read for each command that takes it. */
const parsedDocs = new WeakMap<ts.Node, Doc>();

export function readDoc(node: ts.Node): Doc {
  let doc = parsedDocs.get(node);
  if (doc === undefined) {
    const range = findDocRanges(node).at(-1);
    parsedDocs.set(node, (doc = range ? parseDoc(node.getSourceFile(), range) : NO_DOC));
  }
  return doc;
}

export function parseDoc(file: ts.SourceFile, { pos, end }: ts.TextRange): Doc {
  const scanned = scanTags(file.text.slice(pos, end));
  const { docComment } = parser.parseString(dropExtraStars(scanned.comment.replaceAll("\r\n", "\n")));
  const description = [plainText(docComment.summarySection)];
  const pending = [...scanned.tags];
  const tags = docComment.customBlocks
    .filter((block) => block instanceof DocBlock)
    .map((block): DocTag => {
      const name = block.blockTag.tagName.slice(1);
      const raw = rawText(block.content).replaceAll("*\\/", "*/");
      const below = raw.split("\n").slice(1).join("\n");
      if (LINE_TAGS.includes(name) && below.trim() !== "") description.push(toPlainText(below));
      const index = pending.findIndex((tag) => tag.name === name);
      const { offset = 0, line = "" } = pending.splice(index, Number(index >= 0))[0] ?? {};
      const location = { file, offset: pos + offset };
      return { name, raw, text: plainText(block.content), line, words: splitWords(line), location };
    });
  const unknownTags = scanned.unknownTags.map(({ name, offset }) => ({
    name,
    location: { file, offset: pos + offset },
  }));
  return { description: description.filter(Boolean).join("\n\n"), tags, unknownTags };
}

/** Some comments open, close, or start each line with two stars or more. */
function dropExtraStars(comment: string): string {
  return comment.replace(/^\/\*{3,}(?!\/)/, "/**").replace(/(?<=\s)\*{2,}(?=\/$)|(?<=^[ \t]*)\*{2,}(?=\s)/gm, "*");
}

/** Cleans a piece of a comment's raw text. */
export function toPlainText(raw: string): string {
  const lines = raw.replaceAll("*/", "*\\/").replace(/^/gm, " * ");
  return plainText(parser.parseString(`/**\n${lines}\n */`).docComment.summarySection);
}

export interface ParamDoc {
  readonly name: string;
  readonly description: string;
  readonly defaultText: string | undefined;
  readonly location: SourceLocation;
}

/** `@param name - text` with any `@defaultValue` that follows it, and JSDoc's `@param {type} [name=default] text`. */
export function readParamDocs(doc: Doc): ParamDoc[] {
  return filterTags(doc, "arg").map(({ raw, location }) => {
    const next = doc.tags[doc.tags.findIndex((tag) => tag.location === location) + 1];
    const [, bracketed, inBrackets, plain, text = ""] =
      /^(?:\[([^\s=\]]+)\s*=?((?:\[[^\]]*\]|[^\]])*)\]|(?:\.\.\.)?([^\s:]*)):?\s*([^]*)$/.exec(dropType(raw)) ?? [];
    return {
      name: bracketed ?? plain ?? "",
      description: toPlainText(dropType(text).replace(/^[-–—:]\s+/, "")),
      defaultText: next?.name === "defaultValue" ? next.text : inBrackets?.trim() || undefined,
      location,
    };
  });
}

/** Removes a leading JSDoc `{type}`, which may hold braces of its own. */
export function dropType(raw: string): string {
  const text = raw.trim();
  if (!text.startsWith("{") || text.startsWith("{@")) return text;
  let depth = 0;
  for (let index = 0; index < text.length; index++) {
    depth += Number(text[index] === "{") - Number(text[index] === "}");
    if (depth === 0) return text.slice(index + 1).trim();
  }
  return text;
}
