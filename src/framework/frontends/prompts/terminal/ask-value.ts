// Puts one input's question in the form that the build chose for it.
import { describeInput } from "../../../runtime/help/describe-input.js";
import { isSecret } from "../../../spec/inspect.js";
import type { InputSpec } from "../../../spec/types.js";
import { labelType } from "../../../spec/values/kinds.js";
import { readBoolean } from "../../../spec/values/parse-scalar.js";
import { listChoices } from "../../completion/offer.js";
import type { Question, Words } from "../asker.js";
import { PartsAsker } from "./ask-parts.js";
import { askWord } from "./ask-word.js";
import { checkboxes, formatHint, select } from "./stock-prompts.js";
import type { Terminal } from "./terminal.js";

export function askValue(terminal: Terminal, question: Question): Promise<Words | undefined> {
  const { input } = question;
  if (input.question === "checkboxes" && input.type.kind === "list")
    return askTicks(terminal, question, listChoices(input.type.item));
  const hasParts = ["list", "entries", "tuple"].includes(input.question) || input.type.kind === "object";
  return hasParts ? askParts(terminal, question) : askScalar(terminal, question);
}

/** A value as a list or a hint shows it. */
export function spellValue(input: InputSpec, words: Words): string {
  return isSecret(input) ? "********" : words.map((word) => word || '""').join(", ") || "none";
}

function hintOf({ spec, input }: Question): string {
  const isTyped = ["number", "password", "path", "text"].includes(input.question) && input.type.kind !== "object";
  // Help shows a flag's type beside its name, and a positional's among its notes.
  const type = isTyped && !spec.positionals.includes(input.name) ? ` (${labelType(input.type)})` : "";
  const shown = isTyped ? spec : { ...spec, positionals: [] };
  const hint = describeInput(shown, { ...input, aliases: [], short: undefined, required: false });
  return `${hint}${type}`.replace(/\) \(([^()]*)\)$/, "; $1)").trim();
}

async function askScalar(terminal: Terminal, question: Question): Promise<Words | undefined> {
  const { input, current, recent, isNeeded, isPicked } = question;
  const now = (current ?? input.default)?.at(-1);
  // Whoever ticks a switch in the list of options wants its other state, so Enter must not leave it as it was.
  const isFlipped = isPicked && input.question === "confirm";
  const word = await askWord(terminal, {
    label: input.name,
    hint: hintOf(question),
    type: input.type,
    // No answer leaves the value as it is, so an emptied line must not seem to take back one that was given.
    skip: isNeeded || current ? undefined : "leave it out",
    offered: isFlipped ? String(readBoolean(now ?? "") !== true) : (current ?? recent[0] ?? input.default)?.at(-1),
    recent: recent.flat(),
    complete: question.complete,
    check: (answer) => question.check([answer]),
  });
  return word === undefined ? undefined : [word];
}

async function askTicks(terminal: Terminal, question: Question, choices: Words): Promise<Words> {
  const { input, current, recent } = question;
  const offered = current ?? recent[0] ?? input.default ?? [];
  const hint = hintOf(question);
  const items = choices.map((word) => ({ value: word, name: word || '""', hint, checked: offered.includes(word) }));
  // Boxes have no order, but a list that is left as it was must keep its own.
  const order = (ticked: Words): Words => [
    ...offered.filter((word) => ticked.includes(word)),
    ...ticked.filter((word) => !offered.includes(word)),
  ];
  return order(await checkboxes(terminal, `${input.name}:`, items, (ticked) => question.check(order(ticked))));
}

async function askParts(terminal: Terminal, question: Question): Promise<Words> {
  const { input, current, recent, isPicked } = question;
  const hint = hintOf(question);
  const offers = [
    ...(current ? [{ words: current, note: "as given" }] : []),
    ...recent.slice(0, 5).map((words) => ({ words, note: "recent" })),
    ...(input.default ? [{ words: input.default, note: "default" }] : []),
  ].filter(({ words }) => words.length > 0);
  const parts = new PartsAsker(terminal, question);
  const enter = (kept?: Words): Promise<Words> => {
    if (hint !== "") terminal.tell("dim", formatHint(terminal, hint));
    return parts.ask(input.name, input.type, kept);
  };
  const [first] = offers;
  const ways = [
    ...offers.map(({ words, note }) => ({ name: `${spellValue(input, words)}  (${note})`, value: async () => words })),
    ...(first && ["list", "entries"].includes(input.question)
      ? [{ name: `Add to ${spellValue(input, first.words)}`, value: () => enter(first.words) }]
      : []),
    // Whoever ticks it in the list of options wants it changed, so Enter must not leave it as it is.
    {
      name: "Enter it afresh",
      value: () => enter(),
      checked: isPicked && (current !== undefined || recent.length === 0),
    },
  ].map((way) => ({ ...way, hint }));
  for (;;) {
    const words = await (first ? await select(terminal, `${input.name}:`, ways) : enter)();
    const reason = await question.check(words);
    if (reason === undefined) return words;
    terminal.tell("red", `> ${reason}`);
  }
}
