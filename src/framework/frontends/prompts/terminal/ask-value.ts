// Puts one input's question in the form that the build chose for it.
import {
  describeType,
  formatDefault,
  formatDescription,
  formatNotes,
  listLimits,
} from "../../../runtime/help/describe-input.js";
import { gathersWords, isRepeatable, isSecret } from "../../../spec/inspect.js";
import type { InputSpec } from "../../../spec/types.js";
import type { Kind } from "../../../spec/values/kinds.js";
import { chooseAskedType, listChoices } from "../../completion/value-words.js";
import type { Question, Words } from "../asker.js";
import { PartsAsker } from "./ask-parts.js";
import { askWord } from "./ask-word.js";
import { checkboxes, select, type Item } from "./list-prompt.js";
import type { Terminal } from "./terminal.js";

const LEAVE_OUT = "leave it out";
const MAX_RECENT = 5;

/** How to type the kinds whose name does not say it. */
const EXAMPLES: Readonly<Partial<Record<Kind, string>>> = {
  bytes: "size, such as 64kB or 1.5GiB",
  duration: "duration, such as 30s or 1h30m",
  date: "date, such as 2026-03-01 or 2026-03-01T09:30",
  stream: "file",
};

export function askValue(terminal: Terminal, question: Question): Promise<Words | undefined> {
  const { input } = question;
  if (input.question === "checkboxes" && input.type.kind === "list")
    return askTicks(terminal, question, listChoices(input.type.item));
  const hasParts = gathersWords(input.type) || input.type.kind === "object";
  return hasParts ? askParts(terminal, question) : askScalar(terminal, question);
}

/** A value as a list or a hint shows it. */
export function formatValue(input: InputSpec, words: Words): string {
  return isSecret(input) ? "********" : words.map((word) => word || '""').join(", ") || "none";
}

function formatHint({ input }: Question): string {
  const { type, question, placeholder, env } = input;
  const isTyped = ["number", "password", "path", "text"].includes(question) && type.kind !== "object";
  const fallback = formatDefault(input);
  const notes = [
    isTyped && (placeholder ?? EXAMPLES[type.kind] ?? describeType(type)),
    ...listLimits(input),
    fallback !== undefined && `default: ${fallback}`,
    env !== undefined && `env: ${env}`,
  ];
  return `${formatDescription(input)} ${formatNotes(notes.filter((note) => note !== false))}`.trim();
}

async function askScalar(terminal: Terminal, question: Question): Promise<Words | undefined> {
  const { input, current, recent, isNeeded } = question;
  const word = await askWord(terminal, {
    label: input.name,
    hint: formatHint(question),
    type: input.type,
    // No answer leaves the value as it is, so an emptied line must not seem to take back one that was given.
    skip: isNeeded || current ? undefined : LEAVE_OUT,
    offered: (current ?? recent[0] ?? input.default)?.at(-1),
    recent: recent.flat(),
    complete: question.complete,
    check: (answer) => question.check([answer]),
  });
  return word === undefined ? undefined : [word];
}

async function askTicks(terminal: Terminal, question: Question, choices: Words): Promise<Words | undefined> {
  const { input, current, recent } = question;
  const offered = current ?? recent[0] ?? input.default ?? [];
  const hint = formatHint(question);
  const items = choices.map((word) => ({ value: word, name: word || '""', hint, isChosen: offered.includes(word) }));
  // Boxes have no order, but a list that is left as it was must keep its own.
  const order = (ticked: Words): Words => [
    ...offered.filter((word) => ticked.includes(word)),
    ...ticked.filter((word) => !offered.includes(word)),
  ];
  const check = async (ticked: Words): Promise<string | undefined> =>
    isLeftOut(question, ticked) ? undefined : question.check(order(ticked));
  const ticked = await checkboxes(terminal, { label: `${input.name}:`, items, check });
  return isLeftOut(question, ticked) ? undefined : order(ticked);
}

/** With nothing entered and nothing to replace, an optional value is left out rather than given as empty. */
function isLeftOut({ input, current, isNeeded }: Question, words: Words): boolean {
  return words.length === 0 && !isNeeded && !current?.length && !input.default?.length && !input.defaultText;
}

async function askParts(terminal: Terminal, question: Question): Promise<Words | undefined> {
  const { input, current, recent, isPicked, isNeeded } = question;
  const type = chooseAskedType(input.type);
  const hint = formatHint(question);
  const offers = [
    ...(current ? [{ words: current, note: "as given" }] : []),
    ...recent.slice(0, MAX_RECENT).map((words) => ({ words, note: "recent" })),
    ...(input.default ? [{ words: input.default, note: "default" }] : []),
  ].filter(({ words }) => words.length > 0);
  const parts = new PartsAsker(terminal, question);
  const enter = (kept?: Words): Promise<Words> => {
    if (hint !== "") terminal.print(terminal.formatHint(hint));
    return parts.ask(input.name, type, kept);
  };
  const [first] = offers;
  // A list is left out by entering no item, but a tuple or an object has parts that must be answered.
  const offersLeavingOut = isLeftOut(question, []) && (first !== undefined || !(isPicked || isRepeatable(type)));
  const ways: Item<() => Promise<Words | undefined>>[] = [
    ...offers.map(({ words, note }) => ({
      name: `${formatValue(input, words)}  (${note})`,
      value: async () => (words === input.default && !isNeeded && current === undefined ? undefined : words),
    })),
    ...(offersLeavingOut ? [{ name: `(${LEAVE_OUT})`, value: async () => undefined }] : []),
    ...(first && isRepeatable(type)
      ? [{ name: `Add to ${formatValue(input, first.words)}`, value: () => enter(first.words) }]
      : []),
    // Whoever ticks it in the list of options wants it changed, so Enter must not leave it as it is.
    {
      name: first ? "Enter it afresh" : "Enter it",
      value: () => enter(),
      isChosen: isPicked && (current !== undefined || recent.length === 0),
    },
  ].map((way) => ({ ...way, hint }));
  for (;;) {
    const way = ways.length > 1 ? await select(terminal, { label: `${input.name}:`, items: ways }) : enter;
    const words = await way();
    if (words === undefined || isLeftOut(question, words)) return undefined;
    // No command line can give any other type as empty.
    const reason = words.length > 0 || isRepeatable(input.type) ? await question.check(words) : "A value is needed.";
    if (reason === undefined) return words;
    terminal.print(terminal.formatRefusal(reason));
  }
}
