import { globalFlagsOf } from "../../spec/global-flags.js";
import { findInput } from "../../spec/inspect.js";
import type { CommandSpec, Example } from "../../spec/types.js";
import { escapeControls } from "../../util/escape.js";
import { listChildren } from "../program/find-command.js";
import { formatInvocation, type Program } from "../program/program.js";
import { describeInput, formatDeprecation, formatFlag, formatPositional, formatUsage } from "./describe-input.js";
import { formatEntries, formatParagraphs, joinSections, type Entry, type Page } from "./layout.js";

/** The text of `<command> --help`. */
export function formatCommandHelp(program: Program, spec: CommandSpec, page: Page): string {
  const { paint } = page;
  const positionals = spec.positionals.map((name) => findInput(spec, name)).filter(({ hidden }) => !hidden);
  const flags = spec.inputs.filter(({ name, hidden }) => !hidden && !spec.positionals.includes(name));
  const indentLong = (term: string): string =>
    term.startsWith("--") && flags.some(({ short }) => short) ? `    ${term}` : term;
  const globals = globalFlagsOf(spec).map(({ name }) => `--${name}`);
  const section = (title: string, body: string | undefined): string | undefined =>
    body && `${paint("bold", `${title}:`)}\n${body}`;

  return joinSections([
    formatParagraphs(spec.summary, page),
    spec.deprecated === undefined ? "" : paint("yellow", formatParagraphs(formatDeprecation(spec.deprecated), page)),
    `${paint("bold", "Usage:")} ${escapeControls(`${formatInvocation(program, spec.id)} ${formatUsage(spec)}`.trimEnd())}`,
    formatParagraphs(spec.remarks ?? "", page),
    formatEntries(
      "Arguments",
      positionals.map((input): Entry => [formatPositional(input), describeInput(spec, input)]),
      page,
    ),
    formatEntries(
      "Options",
      flags.map((input): Entry => [indentLong(formatFlag(input)), describeInput(spec, input)]),
      page,
    ),
    formatEntries(
      "Commands",
      listChildren(program, spec.id).map(({ id, summary }): Entry => [id, summary]),
      page,
    ),
    section("Global options", formatParagraphs(globals.join(", "), page, "  ")),
    section("Returns", formatParagraphs(spec.returns ?? "", page, "  ")),
    section("Aliases", formatParagraphs(spec.aliases.join(", "), page, "  ")),
    section("Examples", spec.examples.map((example) => formatExample(example, page)).join("\n")),
  ]);
}

function formatExample({ caption, lines }: Example, page: Page): string {
  const indent = caption === "" ? "  " : "    ";
  const code = lines.map((line) => indent + page.paint("cyan", escapeControls(line)));
  return [...(caption === "" ? [] : [formatParagraphs(caption, page, "  ")]), ...code].join("\n");
}
