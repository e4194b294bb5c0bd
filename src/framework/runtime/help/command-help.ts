import { globalFlagsOf } from "../../spec/global-flags.js";
import { findInput } from "../../spec/inspect.js";
import type { CommandSpec, Example, UnionArgument } from "../../spec/types.js";
import { escapeControls } from "../../util/escape.js";
import { fillLines } from "../../util/text-width.js";
import { formatInvocation, listCommandWords, type Program } from "../program/program.js";
import {
  formatDeprecation,
  formatDescription,
  formatNotes,
  formatPositional,
  groupInputs,
  listMemberFlags,
  listNotes,
  listUsageParts,
} from "./describe-input.js";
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
import { formatCommandSections, listCommandSections, toFlagEntry } from "./list-help.js";

/** The text of `<command> --help`. It also lists the commands beneath it, which for a main command is all the others. */
export function formatCommandHelp(program: Program, spec: CommandSpec, page: Page): string {
  const invocation = formatInvocation(program, spec.id);
  const topic = listCommandWords(program, spec.id).join(" ");
  const commands = formatCommandSections(listCommandSections(program, topic), page);
  const usages = [[invocation, ...listUsageParts(spec)], ...(commands.length > 0 ? [[invocation, "<command>"]] : [])];
  const positionals = spec.positionals
    .map((name) => findInput(spec, name))
    .filter(({ hidden }) => !hidden)
    .map((input): Entry => {
      return {
        term: formatPositional(input),
        text: formatDescription(input),
        notes: formatNotes(listNotes(spec, input)),
      };
    });
  const globals = globalFlagsOf(spec).map(({ name }) => `--${name}`);
  const formatProse = (title: string, text: string): string =>
    formatSection(title, formatParagraphs(text, page, "  "), page);

  return joinSections([
    formatParagraphs(spec.summary || (topic === "" ? program.description : ""), page),
    spec.deprecated === undefined
      ? ""
      : page.paint("yellow", formatParagraphs(formatDeprecation(spec.deprecated), page)),
    formatUsageLines(usages, page),
    formatParagraphs(spec.remarks ?? "", page),
    formatSection("Arguments", formatEntries(positionals, page), page),
    ...formatFlagGroups(spec, page),
    ...commands,
    formatProse("Global options", globals.join(", ")),
    formatProse("Returns", spec.returns ?? ""),
    formatProse("Aliases", spec.aliases.join(", ")),
    formatSection("Examples", spec.examples.map((example) => formatExample(example, page)).join("\n"), page),
  ]);
}

/** One section for each group. They share their columns, so that the page reads as one list. */
function formatFlagGroups(spec: CommandSpec, page: Page): string[] {
  const groups = groupInputs(spec).map((group) => ({
    ...group,
    inputs: group.inputs.filter(({ name }) => !spec.positionals.includes(name)),
  }));
  const hasShortFlags = groups.some(({ inputs }) => inputs.some(({ short }) => short));
  const entries = groups.map(({ inputs }) => inputs.map((input) => toFlagEntry(spec, input, hasShortFlags)));
  const termWidth = measureTerms(entries.flat(), page);
  return groups.map(({ title, union }, index) => {
    const flags = formatEntries(entries[index] ?? [], page, termWidth);
    return formatSection(title, flags && union ? `${formatMembers(spec, union, page)}\n\n${flags}` : flags, page);
  });
}

/** Says which of a union's flags go together, in one line for each member. */
function formatMembers(spec: CommandSpec, union: UnionArgument, page: Page): string {
  const { description } = findInput(spec, union.whole);
  const members = union.members.map((member) => listMemberFlags(spec, union, member).map(escapeControls));
  const isOptional = !union.required || members.some((flags) => flags.every((flag) => flag.startsWith("[")));
  const lines = members.filter(({ length }) => length > 0).flatMap((flags) => fillLines(flags, page.width - 4, "  "));
  const opening = `${description} Give ${isOptional ? "at most one" : "one"} of these:`.trim();
  return [formatParagraphs(opening, page, "  "), ...lines.map((line) => `    ${page.paint("cyan", line)}`)].join("\n");
}

function formatExample({ caption, lines }: Example, page: Page): string {
  const indent = caption === "" ? "  " : "    ";
  const code = lines.map((line) => indent + page.paint("cyan", escapeControls(line)));
  return [...(caption === "" ? [] : [formatParagraphs(caption, page, "  ")]), ...code].join("\n");
}
