// The reference as man pages, in the man(7) macros.
import { nameProgram } from "../../runtime/program/program.js";
import type { Surface } from "../schema/snapshot.js";
import { asCode, asText, splitSpans, type Block, type Span } from "./doc-blocks.js";
import {
  nameReference,
  outlineCommands,
  outlineTopics,
  SHARED_SECTIONS,
  type CommandOutline,
  type Section,
} from "./outline.js";

/** groff would turn the ASCII ones into typographic marks, which a shell does not take. */
const ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\e",
  "-": "\\-",
  "'": "\\(aq",
  '"': "\\(dq",
  "`": "\\(ga",
  "^": "\\(ha",
  "~": "\\(ti",
};

/** How every generated page starts. */
export const MAN_PAGE_MARK = '.\\" Generated from the doc comments of ';

/** The first line of each of a program's pages. */
export function markManPage(surface: Surface): string {
  return `${MAN_PAGE_MARK}${escapeRoff(surface.program.name)}. Do not edit.`;
}

/** One page that holds every command. */
export function formatManual(surface: Surface): string {
  const commands = outlineOthers(surface).flatMap(({ title, summary, usage, description, sections }) => [
    `.SS "${formatSpans([asText(title)])}"`,
    ...formatBlocks([
      { kind: "paragraph", spans: summary },
      { kind: "paragraph", spans: [asCode(usage)] },
      ...description,
    ]),
    ...sections.flatMap((section) => [
      ".PP",
      `.I "${escapeRoff(section.title)}"`,
      ".RS 2",
      ...formatSection(section),
      ".RE",
    ]),
  ]);
  return formatProgramPage(surface, commands, []);
}

/** A page for the program, and one for each command. */
export function formatManPages(surface: Surface): { file: string; text: string }[] {
  const programPage = nameProgramPage(surface);
  const pages = new Map<string, CommandOutline>();
  for (const command of outlineOthers(surface)) {
    let name = toFileName(
      `${surface.program.words.length > 1 ? programPage : surface.program.words.join()} ${command.id}`,
    );
    // "clean files" and "clean-files" would share a page.
    while (pages.has(name) || name === programPage) name += "_";
    pages.set(name, command);
  }
  const entries = [...pages.values()].map(({ id, summary }) => ({ term: id, lead: summary }));
  return [
    {
      file: `${programPage}.1`,
      text: formatProgramPage(surface, formatSection({ entries }), [...pages.keys()]),
    },
    ...[...pages].map(([name, command]) => ({ file: `${name}.1`, text: formatCommandPage(surface, name, command) })),
  ];
}

/** The main command is described by the program's own page. */
function outlineOthers(surface: Surface): CommandOutline[] {
  return outlineCommands(surface).filter(({ id }) => id !== surface.program.main);
}

function formatProgramPage(surface: Surface, commands: readonly string[], related: readonly string[]): string {
  const { program } = surface;
  const main = outlineCommands(surface).find(({ id }) => id === program.main);
  return joinLines([
    ...formatHead(
      surface,
      nameProgramPage(surface),
      main?.summary ?? splitSpans(program.description),
      main?.usage ?? `${nameProgram(program)} <command> [options]`,
    ),
    ...(main ? listSections(main) : []).flatMap(formatTitledSection),
    ...(commands.length > 0 ? [".SH COMMANDS", ...commands] : []),
    ...[...outlineTopics(surface), ...SHARED_SECTIONS].flatMap(formatTitledSection),
    ...formatSeeAlso(related),
  ]);
}

function listSections({ summary, description, sections }: CommandOutline): Section[] {
  return [{ title: "Description", blocks: [{ kind: "paragraph", spans: summary }, ...description] }, ...sections];
}

function formatCommandPage(surface: Surface, name: string, command: CommandOutline): string {
  return joinLines([
    ...formatHead(surface, name, command.summary, command.usage),
    ...[...listSections(command), ...SHARED_SECTIONS].flatMap(formatTitledSection),
    ...formatSeeAlso([nameProgramPage(surface)]),
  ]);
}

/** There is no date, so that the same commands always give the same page. A hyphenated flag could not be copied. */
function formatHead(surface: Surface, name: string, summary: readonly Span[], usage: string): string[] {
  const source = formatSpans([asText(`${surface.program.name} ${surface.program.version}`)]);
  const purpose = formatSpans(summary.map(({ text }) => asText(text))) || "commands";
  return [
    markManPage(surface),
    `.TH "${escapeRoff(name.toUpperCase())}" 1 "" "${source}" "User Commands"`,
    ".nh",
    ".ad l",
    ".SH NAME",
    `${escapeRoff(name)} \\- ${purpose}`,
    ".SH SYNOPSIS",
    formatSpans([asCode(usage)]),
  ];
}

function formatSeeAlso(names: readonly string[]): string[] {
  const references = names.map((name, index) => `.BR ${escapeRoff(name)} (1)${index + 1 < names.length ? "," : ""}`);
  return names.length > 0 ? ['.SH "SEE ALSO"', ...references] : [];
}

function formatTitledSection(section: Section): string[] {
  return [`.SH "${escapeRoff(section.title.toUpperCase())}"`, ...formatSection(section)];
}

function formatSection({ blocks = [], entries = [] }: Pick<Section, "blocks" | "entries">): string[] {
  const list = entries.flatMap(({ term, lead, more = [] }) => [
    ".TP",
    formatSpans([asCode(term)]),
    formatLine(formatSpans(lead)),
    ...(more.length > 0 ? [".RS", ...formatBlocks(more), ".RE"] : []),
  ]);
  return [...formatBlocks(blocks), ...list];
}

function formatBlocks(blocks: readonly Block[]): string[] {
  return blocks.flatMap((block) => {
    if (block.kind === "code")
      return [".PP", ".RS 4", ".nf", ...block.lines.map((line) => formatLine(escapeRoff(line))), ".fi", ".RE"];
    const opening = block.kind === "item" ? `.IP ${block.marker === "-" ? "\\(bu" : block.marker} 4` : ".PP";
    return [opening, formatLine(formatSpans(block.spans).trimStart())];
  });
}

function formatSpans(spans: readonly Span[]): string {
  return spans.map(({ kind, text }) => (kind === "code" ? `\\fB${escapeRoff(text)}\\fR` : escapeRoff(text))).join("");
}

/** A line that starts with a dot would be a request. */
function formatLine(line: string): string {
  return line === "" || line.startsWith(".") ? `\\&${line}` : line;
}

/** The page is ASCII, which every formatter reads alike. */
function escapeRoff(text: string): string {
  const toHex = (character: string): string =>
    (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return text.replace(/[\\\-'"`^~]|[^\t -~]/gu, (character) => ESCAPES[character] ?? `\\[u${toHex(character)}]`);
}

function nameProgramPage({ program }: Surface): string {
  return toFileName(nameReference(program));
}

function toFileName(name: string): string {
  return name.replace(/[^\p{L}\p{N}_]+/gu, "-").replace(/^-/, "");
}

function joinLines(lines: readonly string[]): string {
  return `${lines.join("\n")}\n`;
}
