// What the reference says, apart from how Markdown or a man page writes it.
import {
  formatDeprecation,
  formatFlag,
  formatPositional,
  formatUsage,
  groupInputs,
  listMemberFlags,
  listNotes,
} from "../../runtime/help/describe-input.js";
import { formatInvocation, nameProgram } from "../../runtime/program/program.js";
import { GLOBAL_FLAGS } from "../../spec/global-flags.js";
import { findInput } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec } from "../../spec/types.js";
import type { Surface } from "../schema/snapshot.js";
import { asCode, asText, makeCodeBlock, splitBlocks, splitSpans, type Block, type Span } from "./doc-blocks.js";

/** A term, the text beside it, and any blocks under it. */
export interface Entry {
  readonly term: string;
  readonly lead: readonly Span[];
  readonly more?: readonly Block[];
}

export interface Section {
  readonly title: string;
  readonly entries?: readonly Entry[];
  readonly blocks?: readonly Block[];
}

export interface CommandOutline {
  readonly id: string;
  /** As it is typed, the program's name included. */
  readonly title: string;
  readonly summary: readonly Span[];
  readonly usage: string;
  readonly description: readonly Block[];
  readonly sections: readonly Section[];
}

/** The commands of a plugin or a file run under mytool's name, but their reference must not pass for mytool's. */
export function nameReference({ name, words }: Surface["program"]): string {
  return words[0] === "mytool" ? name : words.join(" ");
}

/** The commands that are not hidden. */
export function outlineCommands({ program, commands }: Surface): CommandOutline[] {
  return commands.filter(({ hidden }) => !hidden).map((spec) => outlineCommand(program, spec));
}

function outlineCommand(program: Surface["program"], spec: CommandSpec): CommandOutline {
  const programName = nameProgram(program);
  const title = formatInvocation(program, spec.id);
  const list = (inputs: readonly InputSpec[], formatTerm: (input: InputSpec) => string): Entry[] =>
    inputs.filter(({ hidden }) => !hidden).map((input) => outlineInput(spec, input, formatTerm(input)));
  const positionals = spec.positionals.map((name) => findInput(spec, name));
  const options = groupInputs(spec).map(({ title, inputs, union }): Section => {
    const members = union?.members.map((member) => listMemberFlags(spec, union, member).join(" ")) ?? [];
    return {
      title,
      entries: list(
        inputs.filter((input) => !positionals.includes(input)),
        (input) => formatFlag(input, spec.style),
      ),
      blocks: union && [
        ...splitBlocks(`${findInput(spec, union.whole).description} Give one of:`.trim()),
        makeCodeBlock(members),
      ],
    };
  });
  const aliases = spec.aliases.flatMap((alias) => [asText(", "), asCode(`${programName} ${alias}`)]).slice(1);
  const sections: Section[] = [
    { title: "Arguments", entries: list(positionals, formatPositional) },
    ...options,
    { title: "Returns", blocks: splitBlocks(spec.returns ?? "") },
    { title: "Aliases", blocks: aliases.length > 0 ? [{ kind: "paragraph", spans: aliases }] : [] },
    {
      title: "Examples",
      blocks: spec.examples.flatMap(({ caption, lines }) => [
        ...splitBlocks(caption),
        ...(lines.length > 0 ? [makeCodeBlock(lines)] : []),
      ]),
    },
  ];
  return {
    id: spec.id,
    title,
    summary: splitSpans(spec.summary),
    usage: `${title} ${formatUsage(spec)}`.trimEnd(),
    description: [
      spec.deprecated === undefined ? "" : formatDeprecation(spec.deprecated),
      spec.remarks ?? "",
      describeConfirmation(spec),
    ].flatMap(splitBlocks),
    sections: sections.filter(({ entries, blocks }) => (entries ?? blocks ?? []).length > 0),
  };
}

function describeConfirmation({ destructive }: CommandSpec): string {
  if (destructive === undefined) return "";
  return `It asks before it runs, unless \`--yes\`${destructive.unless ? ` or \`--${destructive.unless}\`` : ""} is given.`;
}

function outlineInput(spec: CommandSpec, input: InputSpec, term: string): Entry {
  const [first = "", ...others] = input.description.split("\n");
  const deprecation = input.deprecated === undefined ? "" : formatDeprecation(input.deprecated);
  const notes = listNotes(spec, input).flatMap((note, index) => {
    const [, label, value = ""] = /^(default: |env: )(.*)$/s.exec(note) ?? [];
    const isProse = label === "default: " && input.defaultText !== undefined;
    const spans = isProse ? splitSpans(note) : label ? [asText(label), asCode(value)] : [asText(note)];
    return [asText(index === 0 ? "(" : "; "), ...spans];
  });
  const prose = [first, deprecation].filter(Boolean).join(" ");
  const lead = [...splitSpans(prose), ...(notes.length > 0 ? [asText(prose && " "), ...notes, asText(")")] : [])];
  return { term, lead, more: splitBlocks(others.join("\n")) };
}

export function outlineTopics({ topics, commands }: Surface): Section[] {
  const entries = topics
    .filter(
      ({ id, summary }) => summary !== "" && commands.some((spec) => !spec.hidden && spec.id.startsWith(`${id} `)),
    )
    .map(({ id, summary }) => ({ term: id, lead: splitSpans(summary) }));
  return entries.length > 0 ? [{ title: "Topics", entries }] : [];
}

/** What holds for every command. */
export const SHARED_SECTIONS: readonly Section[] = [
  {
    title: "Global options",
    blocks: splitBlocks("Every command takes these, unless it has an option of the same name."),
    entries: GLOBAL_FLAGS.map((flag) => ({ term: formatFlag(flag), lead: splitSpans(flag.description) })),
  },
  {
    title: "Exit status",
    entries: Object.entries({
      0: "Done.",
      1: "Failed, wholly or in part. A command may name another code.",
      2: "Wrong usage.",
      130: "Interrupted.",
    }).map(([term, text]) => ({ term, lead: [asText(text)] })),
  },
];
