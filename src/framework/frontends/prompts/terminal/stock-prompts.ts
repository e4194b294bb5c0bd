// The prompts that inquirer has ready. Their texts come from doc comments and users, so each is escaped here.
import inquirer from "inquirer";
import { escapeControls, escapeToOneLine } from "../../../util/escape.js";
import { truncateText, wrapText } from "../../../util/text-width.js";
import type { Terminal } from "./terminal.js";

export interface Item<Value> {
  readonly value: Value;
  readonly name: string;
  /** What stays on the screen once it is chosen. By default, the name. */
  readonly short?: string;
  /** Shown under the list while the cursor is on it. */
  readonly hint?: string;
  readonly checked?: boolean;
}

async function ask<Answer>(terminal: Terminal, message: string, question: object): Promise<Answer> {
  const whole = { ...question, name: "answer", message: escapeControls(message) };
  const { answer } = await terminal.run((context) =>
    inquirer.createPromptModule(context)<{ answer: unknown }>(whole as never),
  );
  return answer as Answer;
}

export function formatHint({ width }: Terminal, hint: string): string {
  const lines = wrapText(escapeControls(hint), width);
  return (lines.length > 4 ? [...lines.slice(0, 3), "…"] : lines).join("\n");
}

function describeList(terminal: Terminal, items: readonly Item<unknown>[]): object {
  const choices = items.map(({ name, short = name, hint = "", checked }, value) => ({
    value,
    name: truncateText(escapeToOneLine(name), terminal.width - 4),
    short: escapeToOneLine(short),
    description: formatHint(terminal, hint),
    checked,
  }));
  const more = items.length > terminal.pageSize ? [`${items.length} in all`] : [];
  const style = {
    description: (text: string) => terminal.paint("dim", text),
    renderSelectedChoices: (ticked: readonly { short: string }[]) =>
      ticked.map(({ short }) => short).join(", ") || "none",
    keysHelpTip: (keys: readonly string[][]) => terminal.formatKeys([...more, ...keys.map((key) => key.join(" "))]),
  };
  return { choices, pageSize: terminal.pageSize, loop: false, theme: { style } };
}

export function confirm(terminal: Terminal, message: string, initial: boolean): Promise<boolean> {
  return ask(terminal, message, { type: "confirm", default: initial });
}

/** Starts on the first item that is `checked`. */
export async function select<Value>(
  terminal: Terminal,
  message: string,
  items: readonly Item<Value>[],
): Promise<Value> {
  const initial = Math.max(
    0,
    items.findIndex(({ checked }) => checked),
  );
  const index = await ask<number>(terminal, message, {
    type: "select",
    default: initial,
    ...describeList(terminal, items),
  });
  return items[index]?.value as Value;
}

export async function checkboxes<Value>(
  terminal: Terminal,
  message: string,
  items: readonly Item<Value>[],
  check: (values: Value[]) => Promise<string | undefined> = async () => undefined,
): Promise<Value[]> {
  const pick = (indices: readonly number[]): Value[] => indices.map((index) => items[index]?.value as Value);
  const validate = async (ticked: readonly { value: number }[]): Promise<string | true> => {
    const reason = await check(pick(ticked.map(({ value }) => value)));
    return reason === undefined || escapeControls(reason);
  };
  // Whoever starts typing a name must not tick every box by its first letter.
  const shortcuts = { all: null, invert: null };
  return pick(
    await ask<number[]>(terminal, message, { type: "checkbox", validate, shortcuts, ...describeList(terminal, items) }),
  );
}
