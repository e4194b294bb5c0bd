import type { Answers } from "../../../runtime/bind/to-argv.js";
import { formatDefault } from "../../../runtime/help/describe-input.js";
import type { Io } from "../../../runtime/run/frontend.js";
import { displayWidth, truncateText } from "../../../util/text-width.js";
import { openHistory } from "../../history/history.js";
import type { Asker, Option } from "../asker.js";
import { askValue, spellValue } from "./ask-value.js";
import { askCommand } from "./command-prompt.js";
import { checkboxes, confirm } from "./stock-prompts.js";
import { Terminal } from "./terminal.js";

/** Asks the person at the terminal. */
export function createTerminalAsker(io: Io): Asker {
  const terminal = new Terminal(io);
  return {
    openHistory: (program, warn) => openHistory(program, io.env, warn),
    pickCommand: (commands) => askCommand(terminal, commands),
    askValue: (question) => askValue(terminal, question),
    confirm: (question) => confirm(terminal, question, false),
    pickOptions(options, { current, last }) {
      const states = options.map((option) => truncateText(describeState(option, current, last), 26));
      const [names, values] = [align(options.map(({ name }) => name)), align(states)];
      const items = options.map((option, index) => {
        const descriptions = option.inputs.map(({ description }) => description.replace(/\s+/g, " "));
        const hint = descriptions.join(" ");
        return {
          value: option,
          name: `${names[index]}  ${values[index]}  ${hint}`.trimEnd(),
          short: option.name,
          hint,
        };
      });
      return checkboxes(terminal, "Options to change, if any:", items);
    },
  };
}

function describeState({ name, inputs }: Option, current: Answers, last: Answers): string {
  const [input] = inputs;
  if (input === undefined || inputs.length > 1)
    return `{${inputs.map((field) => field.name.slice(name.length + 1)).join(", ")}}`;
  const [given, before] = [current.get(name), last.get(name)];
  if (given !== undefined) return `${spellValue(input, given)} (given)`;
  const now = formatDefault(input) ?? (input.question === "confirm" ? "false" : "-");
  return before === undefined || spellValue(input, before) === now
    ? now
    : `${now} (last: ${spellValue(input, before)})`;
}

function align(texts: readonly string[]): string[] {
  const width = Math.max(...texts.map(displayWidth));
  return texts.map((text) => text + " ".repeat(width - displayWidth(text)));
}
