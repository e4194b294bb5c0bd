// Reduces TSDoc's tree to the plain text that help shows.
import {
  DocEscapedText,
  DocExcerpt,
  DocFencedCode,
  DocHtmlEndTag,
  DocHtmlStartTag,
  DocLinkTag,
  DocParagraph,
  DocCodeSpan,
  DocInlineTag,
  type DocNode,
} from "@microsoft/tsdoc";

const FORMATTING_TAGS = /^(a|b|i|u|em|strong|code|kbd|tt|p|br|sub|sup|span|ul|ol|li)$/i;
/** Stands in for a code span while the markup around it is removed. */
const CODE = "\uE000";

/** The node as it was written, less the comment's stars. */
export function rawText(node: DocNode): string {
  return node instanceof DocExcerpt ? node.content.toString() : node.getChildNodes().map(rawText).join("");
}

/** Paragraphs are joined by blank lines, list items keep their lines, and code blocks are indented. */
export function plainText(section: DocNode): string {
  const blocks = section.getChildNodes().flatMap((block) => {
    if (block instanceof DocFencedCode) return block.code.trimEnd().replace(/^/gm, "  ");
    return block instanceof DocParagraph ? paragraphText(block) : rawText(block).trim();
  });
  return blocks.filter((block) => block !== "").join("\n\n");
}

function paragraphText(paragraph: DocParagraph): string {
  const spans: string[] = [];
  const text = paragraph.nodes
    .map((node) => (node instanceof DocCodeSpan ? (spans.push(rawText(node)), CODE) : inlineText(node)))
    .join("");
  return removeMarkup(text)
    .trim()
    .replace(/[ \t]*\n[ \t]*(?=([-*+]|\d+\.) )/g, "\r")
    .replace(/[ \t]*\n\s*/g, " ")
    .replaceAll("\r", "\n")
    .replaceAll(CODE, () => spans.shift() ?? "");
}

function inlineText(node: DocNode): string {
  if (node instanceof DocLinkTag) {
    const members = node.codeDestination?.memberReferences
      .map((member) => member.memberIdentifier?.identifier)
      .join(".");
    const label = node.linkText?.trim();
    if (node.urlDestination) return label ? `${label} (${node.urlDestination})` : node.urlDestination;
    return label || members || (node.codeDestination?.packageName ?? "");
  }
  if (node instanceof DocInlineTag) return node.tagContent.trim();
  if (node instanceof DocHtmlStartTag || node instanceof DocHtmlEndTag)
    return FORMATTING_TAGS.test(node.name) ? "" : rawText(node);
  // `\@` and `\{` only hide a character from TSDoc. In `\.` or `C:\*` the backslash is meant.
  if (node instanceof DocEscapedText && "@{}<>`/".includes(node.decodedText)) return node.decodedText;
  return rawText(node);
}

function removeMarkup(text: string): string {
  return text
    .replace(/\{@link\w*\s+([^\s|}]+)[\s|]*([^}]*)\}/g, (_all, target: string, label: string) => label.trim() || target)
    .replace(/\[([^\]]+)\]\((https?:[^)\s]+)\)/g, "$1 ($2)")
    .replace(/\[([^\]]+)\]\([#./][^)\s]*\)/g, "$1")
    .replace(
      /(?<=^|[\s(])(\*\*|\*|_)(?=[\p{L}\d\uE000])([^*_]*?[\p{L}\d\uE000.!?:])\1(?=$|[\s,;:!?)]|\.(?!\w))/gu,
      "$2",
    )
    .replace(/^\s*#{1,6} /gm, "");
}
