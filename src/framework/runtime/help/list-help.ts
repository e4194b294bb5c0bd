// The help of a program or a topic, which lists commands.
import { GLOBAL_FLAGS, type GlobalFlag } from "../../spec/global-flags.js";
import type { CommandSpec, InputSpec } from "../../spec/types.js";
import { displayWidth, wrapText } from "../../util/text-width.js";
import { readSpec } from "../program/build-layout.js";
import { nameProgram, type CommandEntry, type Program } from "../program/program.js";
import { formatDescription, formatFlag, formatNotes, formatPlaceholder, listNotes } from "./describe-input.js";
import { BUILT_IN_TITLE, groupCommands } from "./group-commands.js";
import {
  formatEntries,
  formatParagraphs,
  formatSection,
  formatUsageLines,
  joinSections,
  measureTerms,
  type Entry,
  type Page,
} from "./layout.js";

/** A package with up to this many commands has them all listed. A larger one has a line for each topic. */
const MAX_UNFOLDED = 25;
/** A page that would be longer is made more compact. */
const MAX_LINES = 40;
/** How many specs are read to see which flags all commands share. Start-up must not grow with their number. */
const MAX_SPECS_COMPARED = 25;

/** The global flags in a few words each, for the two columns of the compact page. */
const BRIEF_GLOBALS: Readonly<Record<GlobalFlag["name"], string>> = {
  help: "Show help",
  version: "Show version",
  interactive: "Ask for values",
  quiet: "Hide logs",
  debug: "Show stacks",
  json: "Print one JSON document",
  "output-format": "table, json, ndjson, csv, tsv",
  "raw-cells": "Leave formulas in CSV as is",
  config: "Read values from a file",
  yes: "Confirm without asking",
};
const TWO_COLUMNS_WIDTH = 80;

/** The text of `--help` for the program (topic "") or for a topic. */
export function formatListHelp(program: Program, topic: string, page: Page): string {
  const name = `${nameProgram(program)} ${topic}`.trim();
  const summary = topic === "" ? program.description : program.topics.find(({ id }) => id === topic)?.summary;
  const opening = [formatParagraphs(summary ?? "", page), formatUsageLines([[name, "<command>", "[options]"]], page)];
  const shared = formatSection("Shared options", formatEntries(listSharedEntries(program, topic), page), page);
  const closing = formatParagraphs(`Run "${name} <command> --help" to learn more about a command.`, page);
  const format = (lists: readonly string[], globals: string): string =>
    joinSections([...opening, ...lists, shared, formatSection("Global options", globals, page), closing]);
  const countSpareLines = (text: string): number => MAX_LINES - (text.split("\n").length - 1);
  const sections = listCommandSections(program, topic);
  const briefGlobals = topic === "" ? formatBriefGlobals(page) : "";
  const room = countSpareLines(format([], briefGlobals));
  const measure = (shown: readonly CommandSection[]): number =>
    shown.reduce((left, { entries }) => left - countLeastLines(entries, page), room);

  // The page gives up, in turn: the full text of the global flags, summaries that wrap, and the framework's groups.
  const spare = measure(sections);
  if (spare >= GLOBAL_FLAGS.length / 2 || page.width < TWO_COLUMNS_WIDTH) {
    const full = format(formatCommandSections(sections, page), topic === "" ? formatGlobals(page) : "");
    if (countSpareLines(full) >= 0) return full;
  }
  const shown = spare >= 0 ? sections : joinBuiltIn(sections);
  return format(formatCommandSections(shown, page, measure(shown)), briefGlobals);
}

/** The lines of a section whose summaries do not wrap, with its heading and the blank line after it. */
function countLeastLines(entries: readonly Entry[], page: Page): number {
  const termWidth = measureTerms(entries, page);
  return 2 + entries.length + entries.filter(({ term }) => displayWidth(term) > termWidth).length;
}

interface CommandSection {
  readonly title: string;
  readonly isBuiltIn: boolean;
  readonly entries: readonly Entry[];
}

/** One section for each group of the commands beneath a topic. */
export function listCommandSections(program: Program, topic: string): CommandSection[] {
  const prefix = topic === "" ? "" : `${topic} `;
  const commands = listBeneath(program, topic);
  const sizes = new Map<string, number>();
  for (const { owner } of commands) sizes.set(owner, (sizes.get(owner) ?? 0) + 1);
  const nameRow = ({ id, owner }: CommandEntry): string => {
    const end = (sizes.get(owner) ?? 0) > MAX_UNFOLDED ? id.indexOf(" ", prefix.length) : -1;
    return end < 0 ? id : id.slice(0, end);
  };
  const summaries = new Map(program.topics.map(({ id, summary }) => [id, summary]));
  const groups = groupCommands(commands);

  // A folded topic stands in the first group that has one of its commands.
  const rows = new Map<string, { title: string; members: CommandEntry[] }>();
  for (const { title, commands: members } of groups)
    for (const command of members) {
      const row = rows.get(nameRow(command)) ?? { title, members: [] };
      row.members.push(command);
      rows.set(nameRow(command), row);
    }
  const sections = new Map<string, Entry[]>();
  for (const [name, { title, members }] of rows) {
    const [only] = members.length === 1 ? members : [];
    const listWords = (): string =>
      members
        .map(({ id }) => id.slice(name.length + 1))
        .filter(Boolean)
        .join(", ");
    const entries = sections.get(title) ?? [];
    entries.push(
      only ? { term: only.id, text: only.summary } : { term: name, text: summaries.get(name) || listWords() },
    );
    sections.set(title, entries);
  }
  return groups.flatMap(({ title, commands: members }) => {
    const entries = sections.get(title);
    // Within a topic, a lone heading tells nothing apart.
    const shownTitle = topic !== "" && sections.size === 1 ? "Commands" : title;
    return entries ? { title: shownTitle, isBuiltIn: members.every(({ builtIn }) => builtIn), entries } : [];
  });
}

function joinBuiltIn(sections: readonly CommandSection[]): CommandSection[] {
  const entries = sections.flatMap((section) => (section.isBuiltIn ? section.entries : []));
  const joined = {
    title: BUILT_IN_TITLE,
    isBuiltIn: true,
    entries: entries.sort((a, b) => (a.term < b.term ? -1 : 1)),
  };
  return [...sections.filter(({ isBuiltIn }) => !isBuiltIn), joined];
}

/** @param spareLines - How many lines may go to summaries that wrap. Once they are used, a summary is cut to one line. */
export function formatCommandSections(
  sections: readonly CommandSection[],
  page: Page,
  spareLines = Infinity,
): string[] {
  let left = spareLines;
  return sections.map(({ title, entries }) => {
    const termWidth = measureTerms(entries, page);
    const room = page.width - termWidth - 4;
    const shown = entries.map((entry) => {
      const extra = wrapText(entry.text, room).length - 1;
      if (extra > 0 && extra > left) return { ...entry, text: cutToLine(entry.text, room) };
      left -= extra;
      return entry;
    });
    return formatSection(title, formatEntries(shown, page, termWidth), page);
  });
}

function listBeneath({ commands, main }: Program, topic: string): CommandEntry[] {
  return commands.filter(({ id, hidden }) => !hidden && id !== main && (topic === "" || id.startsWith(`${topic} `)));
}

/** A summary that is too long keeps its first sentence or, failing that, the words that fit. */
function cutToLine(summary: string, width: number): string {
  const text = summary.replace(/\s+/g, " ");
  if (displayWidth(text) <= width) return text;
  const sentence = text.replace(/(?<=\.) [A-Z].*/, "");
  if (displayWidth(sentence) <= width) return sentence;
  const [start = ""] = wrapText(text, width - 1);
  const clause = start.replace(/[,:;] [^,:;]*$/, "");
  return `${(clause.length * 2 > start.length ? clause : start).replace(/[,:;]$/, "")}…`;
}

/** The constructor flags that every command beneath the topic takes, and which may therefore stand before its name. */
function listSharedEntries(program: Program, topic: string): Entry[] {
  const beneath = listBeneath(program, topic).filter(({ builtIn, handWritten }) => !builtIn && !handWritten);
  const shared = new Map<string, { spec: CommandSpec; input: InputSpec }>();
  const specs: CommandSpec[] = [];
  for (const entry of beneath.slice(0, MAX_SPECS_COMPARED)) {
    const spec = tryToReadSpec(entry);
    if (spec === undefined || !spec.inputs.some(({ fromConstructor }) => fromConstructor)) return [];
    specs.push(spec);
    for (const input of spec.inputs)
      if (input.fromConstructor && !input.hidden && !shared.has(input.name))
        shared.set(input.name, { spec, input: { ...input, short: input.short ?? input.leadingShort } });
  }
  const common = [...shared.values()].filter(({ input }) =>
    specs.every(({ inputs }) => inputs.some(({ name }) => name === input.name)),
  );
  const hasShortFlags = common.some(({ input }) => input.short);
  return common.map(({ spec, input }) => toFlagEntry(spec, { ...input, leadingShort: undefined }, hasShortFlags));
}

/** A damaged spec is reported when its command is run. It must not keep the others from being listed. */
export function tryToReadSpec(entry: CommandEntry): CommandSpec | undefined {
  try {
    return readSpec(entry);
  } catch {
    return undefined;
  }
}

/** @param hasShortFlags - Whether any flag of the list has a letter, so that those without one are indented to match. */
export function toFlagEntry(spec: CommandSpec, input: InputSpec, hasShortFlags: boolean): Entry {
  return {
    term: `${hasShortFlags && input.short === undefined ? "    " : ""}${formatFlag(input, spec.style)}`,
    placeholder: formatPlaceholder(input, spec.style),
    text: formatDescription(input),
    notes: formatNotes(listNotes(spec, input)),
  };
}

function formatGlobals(page: Page): string {
  const entries = GLOBAL_FLAGS.map((flag): Entry => {
    const { type, short, description } = flag;
    const choices = type.kind === "choice" ? type.choices.map(({ word }) => word).join(", ") : undefined;
    const shown = { ...flag, placeholder: choices && "format" };
    const term = `${short === undefined ? "    " : ""}${formatFlag(shown)}`;
    return { term, placeholder: formatPlaceholder(shown), text: description, notes: choices && `(${choices})` };
  });
  return formatEntries(entries, page);
}

function formatBriefGlobals(page: Page): string {
  const cells = Object.entries(BRIEF_GLOBALS).map(([name, text]) => {
    const short = GLOBAL_FLAGS.find((flag) => flag.name === name)?.short;
    return { term: `${short === undefined ? "" : `-${short}, `}--${name}`, text };
  });
  if (page.width < TWO_COLUMNS_WIDTH) return formatEntries(cells, page);
  const half = Math.ceil(cells.length / 2);
  const [left, right] = [cells.slice(0, half), cells.slice(half)];
  const textWidth = Math.max(...left.map(({ text }) => text.length));
  const rightLines = formatEntries(right, page).split("\n");
  const leftLines = formatEntries(left, page).split("\n");
  return left
    .map(({ text }, row) => `${leftLines[row]}${" ".repeat(textWidth - text.length)}${rightLines[row] ?? ""}`.trimEnd())
    .join("\n");
}
