// The search of the prompts and of the form's page, so it uses nothing of Node.
import { normalizeName } from "../../spec/names.js";
import type { CommandSpec, CommandSummary, TopicSpec } from "../../spec/types.js";

export type Searchable = Pick<CommandSummary, "id" | "aliases" | "summary" | "keywords"> & {
  /** What `collectSearchText` gives. It is read only for a search of several letters, so it may be a lazy getter. */
  readonly details?: string;
};

/** Fewer letters would match the details of nearly every command. */
const MIN_LETTERS_FOR_DETAILS = 3;

/**
 * The commands that hold every typed word, best first: the one of that name, and then those that match in a name, a
 * keyword, the summary, and the rest of their description.
 */
export function searchCommands<Command extends Searchable>(commands: readonly Command[], text: string): Command[] {
  const fold = (phrase: string): string => normalizeName(phrase.toLowerCase());
  const terms = fold(text).split(/\s+/).filter(Boolean);
  const whole = terms.join(" ");
  const holdsAll = (phrase: string): boolean => terms.every((term) => fold(phrase).includes(term));
  const rank = (command: Command): number => {
    const { id, aliases, summary, keywords = [] } = command;
    const names = [id, ...aliases];
    const tests = [
      () => names.includes(whole),
      () => names.some((name) => name.endsWith(` ${whole}`)),
      () => names.some((name) => ` ${name}`.includes(` ${whole}`)),
      () => holdsAll(names.join(" ")),
      () => holdsAll([...names, ...keywords].join(" ")),
      () => holdsAll([...names, ...keywords, summary].join(" ")),
      () =>
        whole.length >= MIN_LETTERS_FOR_DETAILS &&
        startsWords(terms, fold([...names, ...keywords, summary, command.details].join(" "))),
    ];
    return tests.findIndex((passes) => passes());
  };
  return commands
    .map((command) => ({ command, rank: rank(command) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ command }) => command);
}

/** In a long text only the start of a word counts, or `ort` would find both "sort" and "report". */
function startsWords(terms: readonly string[], text: string): boolean {
  const toWords = (phrase: string): string => ` ${phrase.replace(/[^\p{L}\p{N}]+/gu, " ").trim()}`;
  const words = toWords(text);
  return terms.map(toWords).every((term) => term !== " " && words.includes(term));
}

/** All that describes a command beyond its summary: its topics, its remarks, its result and its visible values. */
export function collectSearchText(spec: CommandSpec, topics: readonly TopicSpec[]): string {
  return [
    ...topics.filter(({ id }) => spec.id.startsWith(`${id} `)).map(({ summary }) => summary),
    spec.group,
    spec.remarks,
    spec.returns,
    ...spec.inputs.flatMap(({ name, description, hidden }) => (hidden ? [] : [name, description])),
  ]
    .filter(Boolean)
    .join(" ");
}
