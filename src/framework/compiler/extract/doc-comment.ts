// Reads a doc comment with TSDoc, after bending everyday JSDoc into what TSDoc accepts.
import { DocBlock, TSDocConfiguration, TSDocParser, TSDocTagDefinition, TSDocTagSyntaxKind } from "@microsoft/tsdoc";
import { ts } from "ts-morph";
import type { SourceLocation } from "./diagnostics.js";
import { plainText, rawText } from "./doc-text.js";

/** Tags that take a few words on their own line. What follows on later lines is description. */
const OPTION_TAGS = [
  "command",
  "topic",
  "alias",
  "hidden",
  "internal",
  "destructive",
  "writes",
  "positional",
  "skip",
  "style",
  "short",
  "env",
  "minimum",
  "maximum",
  "ignored",
] as const;
const TEXT_TAGS = ["arg", "note", "result", "example", "defaultValue", "obsolete", "dropped"] as const;
export type TagName = (typeof OPTION_TAGS)[number] | (typeof TEXT_TAGS)[number];

// TSDoc gives its standard tags special, stricter parsing, and keeps only one of each. Under other names all are alike.
const RENAMED: Readonly<Record<string, TagName>> = {
  param: "arg",
  argument: "arg",
  remarks: "note",
  description: "note",
  summary: "note",
  returns: "result",
  return: "result",
  yields: "result",
  deprecated: "obsolete",
  default: "defaultValue",
  defaultvalue: "defaultValue",
  public: "ignored",
  beta: "ignored",
  alpha: "ignored",
  async: "ignored",
  module: "ignored",
  packageDocumentation: "ignored",
};
const KNOWN: readonly string[] = [...OPTION_TAGS, ...TEXT_TAGS];

const configuration = new TSDocConfiguration();
configuration.clear(true);
configuration.addTagDefinitions(
  KNOWN.map(
    (name) =>
      new TSDocTagDefinition({ tagName: `@${name}`, syntaxKind: TSDocTagSyntaxKind.BlockTag, allowMultiple: true }),
  ),
);
const parser = new TSDocParser(configuration);

export interface DocTag {
  readonly name: TagName;
  /** As clean text. */
  readonly text: string;
  /** As written. */
  readonly raw: string;
  /** The words on the tag's own line. */
  readonly words: readonly string[];
  readonly place: SourceLocation;
}

export interface Doc {
  /** All the text before the first tag. */
  readonly description: string;
  readonly tags: readonly DocTag[];
}

export const NO_DOC: Doc = { description: "", tags: [] };

export function findTag(doc: Doc, name: TagName): DocTag | undefined {
  return doc.tags.find((tag) => tag.name === name);
}

export function filterTags(doc: Doc, name: TagName): DocTag[] {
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

export function readDoc(node: ts.Node): Doc {
  const range = findDocRanges(node).at(-1);
  return range ? parseDoc(node.getSourceFile(), range) : NO_DOC;
}

export function parseDoc(file: ts.SourceFile, { pos, end }: ts.TextRange): Doc {
  const { comment, offsets } = normalizeTags(file.text.slice(pos, end));
  const { docComment } = parser.parseString(dropExtraStars(comment.replaceAll("\r\n", "\n")));
  const description = [plainText(docComment.summarySection)];
  const tags = docComment.customBlocks
    .filter((block) => block instanceof DocBlock)
    .map((block): DocTag => {
      const name = block.blockTag.tagName.slice(1) as TagName;
      const raw = rawText(block.content).replaceAll("*\\/", "*/");
      const [line = "", ...below] = raw.split("\n");
      if ((OPTION_TAGS as readonly string[]).includes(name) && below.join("").trim() !== "")
        description.push(toPlainText(below.join("\n")));
      const place = { file, offset: pos + (offsets.get(name)?.shift() ?? 0) };
      return { name, raw, text: plainText(block.content), words: line.split(/[\s,]+/).filter(Boolean), place };
    });
  return { description: description.filter(Boolean).join("\n\n"), tags };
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

/** Renames the tags, outside code, and notes where each stood. An unknown tag that opens a line is dropped with its text. */
function normalizeTags(original: string): { comment: string; offsets: Map<string, number[]> } {
  const offsets = new Map<string, number[]>();
  const comment = original.replace(
    /```[^]*?```|`[^`\n]*`|(?<=[\s*])@([a-zA-Z]+):?(?=\s|\*\/|\{)/g,
    (all, tag: string | undefined, offset: number) => {
      if (tag === undefined) return all;
      const opensLine = /(^\/\*\*|\n)[\s*]*$/.test(original.slice(0, offset));
      const name =
        (Object.hasOwn(RENAMED, tag) ? RENAMED[tag] : undefined) ??
        (KNOWN.includes(tag) ? tag : opensLine ? "dropped" : undefined);
      // "Uses the @default tag" is prose.
      if (name === undefined || /\bthe $/i.test(original.slice(Math.max(0, offset - 5), offset))) return `\\${all}`;
      offsets.set(name, [...(offsets.get(name) ?? []), offset]);
      return `${opensLine ? " " : ""}@${name} `;
    },
  );
  return { comment, offsets };
}

export interface ParamDoc {
  readonly name: string;
  readonly description: string;
  readonly defaultText: string | undefined;
  readonly place: SourceLocation;
}

/** `@param name - text` with any `@defaultValue` that follows it, and JSDoc's `@param {type} [name=default] text`. */
export function readParamDocs(doc: Doc): ParamDoc[] {
  return filterTags(doc, "arg").map(({ raw, place }) => {
    const next = doc.tags[doc.tags.findIndex((tag) => tag.place === place) + 1];
    const [, bracketed, inBrackets, plain, text = ""] =
      /^(?:\[([^\s=\]]+)\s*=?((?:\[[^\]]*\]|[^\]])*)\]|(?:\.\.\.)?([^\s:]*)):?\s*([^]*)$/.exec(dropType(raw)) ?? [];
    return {
      name: bracketed ?? plain ?? "",
      description: toPlainText(dropType(text).replace(/^[-–—:]\s+/, "")),
      defaultText: next?.name === "defaultValue" ? next.text : inBrackets?.trim() || undefined,
      place,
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
