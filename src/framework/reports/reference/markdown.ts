// The reference as one page of GitHub-flavoured Markdown.
import { groupCommands } from "../../runtime/help/group-commands.js";
import type { Surface } from "../schema/snapshot.js";
import { asCode, asText, makeCodeBlock, splitBlocks, type Block, type Span } from "./doc-blocks.js";
import {
  nameReference,
  outlineCommands,
  outlineTopics,
  SHARED_SECTIONS,
  type CommandOutline,
  type Entry,
  type Section,
} from "./outline.js";

export function formatMarkdown(surface: Surface): string {
  const commands = outlineCommands(surface);
  const anchors = new Set<string>();
  const items = new Map(
    commands.map(({ id, title, summary }) => {
      const link = `[${formatSpans([asCode(id)])}](#${claimAnchor(title, anchors)})`;
      return [id, `- ${[link, formatSpans(summary)].filter(Boolean).join(": ")}`];
    }),
  );
  const groups = groupCommands(surface.commands);
  const contents = groups.flatMap(({ title, commands: members }) => [
    groups.length > 1 ? `**${escapeText(title)}**` : "",
    members.map(({ id }) => items.get(id)).join("\n"),
  ]);
  const parts = [
    "<!-- Generated from the commands' doc comments. Do not edit. -->",
    `# ${formatSpans([asText(nameReference(surface.program))])} command reference`,
    formatBlocks(splitBlocks(surface.program.description)),
    ...contents,
    ...[...outlineTopics(surface), ...SHARED_SECTIONS].flatMap((section) => [
      `## ${section.title}`,
      ...formatSection(section),
    ]),
    ...commands.flatMap(formatCommand),
  ];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}

/** The anchor that GitHub gives a heading. */
function claimAnchor(heading: string, taken: Set<string>): string {
  const slug = heading
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");
  let anchor = slug;
  for (let count = 1; taken.has(anchor); count++) anchor = `${slug}-${count}`;
  taken.add(anchor);
  return anchor;
}

function formatCommand({ title, summary, usage, description, sections }: CommandOutline): string[] {
  return [
    `## ${formatSpans([asCode(title)])}`,
    formatBlocks([{ kind: "paragraph", spans: summary }, makeCodeBlock([usage]), ...description]),
    ...sections.flatMap((section) => [`**${escapeText(section.title)}**`, ...formatSection(section)]),
  ];
}

function formatSection({ blocks = [], entries = [] }: Section): string[] {
  return [formatBlocks(blocks), entries.map(formatEntry).join("\n")];
}

function formatEntry({ term, lead, more = [] }: Entry): string {
  const line = `- ${[formatSpans([asCode(term)]), formatSpans(lead)].filter(Boolean).join(": ")}`;
  return more.length === 0 ? line : `${line}\n\n${formatBlocks(more).replace(/^(?=.)/gm, "  ")}`;
}

function formatBlocks(blocks: readonly Block[]): string {
  const continuesList = (index: number): boolean => {
    const [previous, block] = [blocks[index - 1], blocks[index]];
    return previous?.kind === "item" && block?.kind === "item" && (previous.marker === "-") === (block.marker === "-");
  };
  return blocks
    .map((block, index) => (continuesList(index) ? "\n" : "\n\n") + formatBlock(block))
    .join("")
    .trim();
}

function formatBlock(block: Block): string {
  if (block.kind === "code") {
    const code = block.lines.join("\n");
    const fence = outnumberBackticks(code, 3);
    return `${fence}text\n${code}\n${fence}`;
  }
  // These mean something only where a line starts.
  const line = formatSpans(block.spans)
    .trim()
    .replace(/^[#>+=-]/, "\\$&")
    .replace(/^(\d+)([.)])/, "$1\\$2");
  return block.kind === "item" ? `${block.marker} ${line}` : line;
}

function formatSpans(spans: readonly Span[]): string {
  return spans.map(({ kind, text }) => (kind === "code" ? formatCode(text) : escapeText(text))).join("");
}

function formatCode(code: string): string {
  if (code === "") return "";
  const ticks = outnumberBackticks(code, 1);
  const padding = /^[` ]|[` ]$/.test(code) ? " " : "";
  return `${ticks}${padding}${code}${padding}${ticks}`;
}

function outnumberBackticks(code: string, least: number): string {
  return "`".repeat((code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

/** An underscore inside a word, and an ampersand that starts no entity, are left as they are: URLs are full of them. */
function escapeText(text: string): string {
  return text.replace(/[\\`*[\]<~$|]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, "\\$&");
}
