// Asks the person at the terminal: for a command, for the options to change, and for the member of a union.
import { formatDefault } from "../../../runtime/help/describe-input.js";
import { groupCommands } from "../../../runtime/help/group-commands.js";
import { tryToReadSpec } from "../../../runtime/help/list-help.js";
import type { CommandEntry, Program } from "../../../runtime/program/program.js";
import { collectSearchText, searchCommands } from "../../../runtime/program/search-commands.js";
import type { Io, Prompts } from "../../../runtime/run/frontend.js";
import { formatMessage } from "../../../runtime/run/terminal-reporter.js";
import { allowsBoolean } from "../../../spec/inspect.js";
import { readBoolean } from "../../../spec/values/parse-scalar.js";
import { displayWidth, padText, truncateText } from "../../../util/text-width.js";
import type { MemberQuestion, Option, OptionsQuestion, PersonAsker, PickedOption } from "../asker.js";
import { createPrompts } from "../prompt-mode.js";
import { askValue, formatValue } from "./ask-value.js";
import { askYesNo } from "./line-prompt.js";
import { checkboxes, select, type Item } from "./list-prompt.js";
import { Terminal } from "./terminal.js";

/** In the list of options, a value that is longer would leave no room for the description. */
const MAX_STATE_WIDTH = 20;

const opened = new WeakMap<Io, Prompts>();

/** The prompts on a process's terminal. They are made once, so that their questions take turns. */
export function getTerminalPrompts(io: Io): Prompts {
  const streams = { input: process.stdin, output: process.stderr };
  const prompts = opened.get(io) ?? createPrompts(createTerminalAsker(new Terminal(io.env, streams)));
  opened.set(io, prompts);
  return prompts;
}

export function createTerminalAsker(terminal: Terminal): PersonAsker {
  const { env } = terminal;
  return {
    kind: "person",
    // Loaded on use, since a confirmation needs neither the history nor its libraries.
    openHistory: async (program, warn) => (await import("../../history/history.js")).openHistory(program, env, warn),
    pickCommand: (program, commands) => pickCommand(terminal, program, commands),
    pickOptions: (question) => pickOptions(terminal, question),
    pickMember: (question) => pickMember(terminal, question),
    askValue: (question) => askValue(terminal, question),
    confirm: (label) => askYesNo(terminal, { label, initial: false, turn: "separate" }),
    confirmAnswers: (label, initial) => askYesNo(terminal, { label, initial, turn: "closing" }),
    converse: (work, canLeave) => terminal.converse(work, canLeave),
    tell: (level, text) => terminal.print(formatMessage(level, text, { isTerminal: true, width: terminal.width }, env)),
    keepScreen: () => terminal.keepScreen(),
  };
}

function pickCommand(terminal: Terminal, program: Program, commands: readonly CommandEntry[]): Promise<CommandEntry> {
  const items = groupCommands(commands).flatMap(({ title, commands: members }) =>
    members.map((entry) => ({
      value: entry,
      name: entry.id,
      detail: entry.summary,
      hint: entry.summary,
      heading: title,
    })),
  );
  const searchable = items.map(({ value: entry }) => {
    let details: string | undefined;
    const readDetails = (): string => {
      const spec = tryToReadSpec(entry);
      return spec === undefined ? "" : collectSearchText(spec, program.topics);
    };
    return {
      ...entry,
      entry,
      get details() {
        return (details ??= readDetails());
      },
    };
  });
  const search = (text: string): CommandEntry[] => searchCommands(searchable, text).map(({ entry }) => entry);
  return select(terminal, { label: "Command:", items, search });
}

function pickMember(terminal: Terminal, { input, members }: MemberQuestion): Promise<number> {
  const items = members.map(({ label, inputs, isCurrent }, index) => ({
    value: index,
    name: label,
    detail: inputs.find(({ name }) => label.split(" ").includes(name))?.description,
    hint: input.description,
    isChosen: isCurrent,
  }));
  return select(terminal, { label: `${input.name}:`, items });
}

/** A line in the list of options. */
interface OptionBox {
  readonly option: Option;
  /** Whether it is the `no-` line of a switch. */
  readonly isNegation?: boolean;
}

/**
 * A switch's box shows its state, so ticking or unticking it sets it. Any other option is ticked to be asked for. An
 * empty box leaves out a switch that has no default, so a second box, found by typing `no-`, gives false.
 */
async function pickOptions(terminal: Terminal, question: OptionsQuestion): Promise<PickedOption[]> {
  const { label, options, current } = question;
  const canBeNegated = (option: Option): boolean =>
    readSwitch(option, question) === false &&
    option.inputs.every(
      ({ name, type, ...input }) => !input.default && !current.has(name) && allowsBoolean(type, false),
    );
  const states = options.map((option) => truncateText(describeState(option, question), MAX_STATE_WIDTH));
  const stateWidth = Math.max(...states.map(displayWidth));
  const items = options.flatMap((option, index): Item<OptionBox>[] => {
    const { name, description, group: heading } = option;
    const detail = `${stateWidth === 0 ? "" : padText(states[index] ?? "", stateWidth + 2)}${description}`.trimEnd();
    const item = { value: { option }, name, detail, hint: description, heading };
    if (!canBeNegated(option)) return [{ ...item, isChosen: readSwitch(option, question) === true }];
    return [
      { ...item, keyTip: `type no-${name} for false` },
      { value: { option, isNegation: true }, name: `no-${name}`, detail: "Gives false.", heading, revealedBy: "no-" },
    ];
  });
  const toPicks = (ticked: readonly OptionBox[]): PickedOption[] =>
    items.flatMap(({ value: box }) => {
      const { option, isNegation } = box;
      const [state, isTicked] = [readSwitch(option, question), ticked.includes(box)];
      if (state === undefined) return isTicked ? [{ option }] : [];
      return isTicked === state ? [] : [{ option, words: [String(isTicked && !isNegation)] }];
    });
  const describe = (ticked: readonly OptionBox[]): string =>
    toPicks(ticked)
      .map(({ option, words }) => (words?.[0] === "false" ? `no ${option.name}` : option.name))
      .join(", ");
  const check = async (ticked: readonly OptionBox[]): Promise<string | undefined> => {
    const name = ticked.find(({ option }, index) => option === ticked[index + 1]?.option)?.option.name;
    return name === undefined ? question.check(toPicks(ticked)) : `Tick ${name} or no-${name}, not both.`;
  };
  return toPicks(await checkboxes(terminal, { label, items, check, describe }));
}

/** Whether a switch is on. It is undefined for any other option, and for a switch whose default is not a constant. */
function readSwitch({ inputs: [input, ...others], union }: Option, { current }: OptionsQuestion): boolean | undefined {
  if (input?.question !== "confirm" || others.length > 0 || union !== undefined) return undefined;
  return readBoolean((current.get(input.name) ?? input.default)?.at(-1) ?? input.defaultText ?? "false");
}

function describeState(option: Option, question: OptionsQuestion): string {
  const { name, inputs, union } = option;
  const { current, last } = question;
  const [input] = inputs;
  if (union !== undefined) {
    const given = inputs.flatMap((field) => {
      const words = current.get(field.name);
      return words === undefined ? [] : formatValue(field, words);
    });
    return given.join(", ");
  }
  if (input === undefined || inputs.length > 1)
    return `{${inputs.map((field) => field.name.slice(name.length + 1)).join(", ")}}`;
  const [given, before] = [current.get(name), last.get(name)];
  const state = readSwitch(option, question);
  if (state !== undefined) {
    const wasOn = readBoolean(before?.[0] ?? "") ?? state;
    return given !== undefined ? "(given)" : wasOn === state ? "" : `(last: ${wasOn ? "on" : "off"})`;
  }
  if (given !== undefined) return `${formatValue(input, given)} (given)`;
  const now = formatDefault(input) ?? "";
  return before === undefined || formatValue(input, before) === now
    ? now
    : `${now} (last: ${formatValue(input, before)})`.trim();
}
