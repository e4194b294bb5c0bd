// What the form holds, apart from its controls: each field's words, and the option chosen for each union.
import type {
  CommandView,
  FieldProblem,
  FieldView,
  FormAnswers,
  FormItem,
  Submission,
  UnionItem,
} from "../../protocol.js";

/** The words that a command line would give. Undefined is a value that is not given. */
export type Words = readonly string[] | undefined;

export interface FieldValue {
  readonly words: Words;
  /** Why the control's content cannot be put into words, if it cannot. The server never sees such a fault. */
  readonly problem?: string | undefined;
}

/** The name of the field for standard input, in the server's problems too. No input can have it. */
export const STDIN = "<";

export class FormValues {
  readonly #fields: ReadonlyMap<string, FieldView>;
  readonly #given: ReadonlyMap<string, readonly string[]>;
  readonly #values = new Map<string, FieldValue>();
  readonly #choices = new Map<string, number | undefined>();

  constructor(
    readonly command: Pick<CommandView, "id" | "fields" | "sections" | "selections">,
    given: FormAnswers,
  ) {
    this.#fields = new Map(command.fields.map((field) => [field.name, field]));
    this.#given = new Map(given);
    for (const [name, words] of given) this.#values.set(name, { words });
  }

  findField(name: string | undefined): FieldView | undefined {
    return this.#fields.get(name ?? "");
  }

  get(name: string): Words {
    return this.#values.get(name)?.words;
  }

  set(name: string, value: FieldValue): void {
    this.#values.set(name, value);
  }

  /** The index of the chosen option. At first it is the one that the given values, or else the settings, belong to. */
  getChoice(union: UnionItem): number | undefined {
    if (!this.#choices.has(union.name)) {
      const selections = new Map(this.command.selections);
      const choice =
        findOption(union, this.#given, (name) => this.#given.has(name)) ??
        findOption(union, selections, (name) => this.#isSetOutside(name));
      this.#choices.set(union.name, choice);
    }
    return this.#choices.get(union.name);
  }

  choose(union: UnionItem, index: number | undefined): void {
    this.#choices.set(union.name, index);
  }

  /** A hidden input gets a field only when it came with a value, or needs one. */
  isShown(item: FormItem): boolean {
    return item.kind === "union" || !this.findField(item.name)?.hidden || item.isRequired || this.#given.has(item.name);
  }

  /** The items that are in the form now, with those of each union's chosen option. */
  listShown(items: readonly FormItem[] = this.command.sections.flatMap((section) => section.items)): FormItem[] {
    return items
      .filter((item) => this.isShown(item))
      .flatMap((item) => [item, ...(item.kind === "union" ? this.listShown(this.#findChosen(item)?.items ?? []) : [])]);
  }

  /** What was typed under an option that is no longer chosen is kept, but is not given. */
  read(items?: readonly FormItem[]): FormAnswers {
    return this.listShown(items).flatMap((item): FormAnswers => {
      const words = item.kind === "field" ? this.get(item.name) : undefined;
      const word = item.kind === "union" ? this.#findChosen(item)?.word : undefined;
      if (item.kind === "union" && item.selector !== undefined && word !== undefined) return [[item.selector, [word]]];
      return words === undefined ? [] : [[item.name, words]];
    });
  }

  toSubmission(): Submission {
    return { command: this.command.id, answers: this.read(), stdin: this.get(STDIN)?.[0] };
  }

  /**
   * Adds the problems that only the page can know to the server's. Without a selector the server does not know which
   * option is chosen, and could take half of one member for the whole of another.
   */
  joinProblems(fromServer: readonly FieldProblem[]): FieldProblem[] {
    const shown = this.listShown();
    const malformed = shown.flatMap(({ name: input }): FieldProblem[] => {
      const message = this.#values.get(input)?.problem;
      return message === undefined ? [] : [{ kind: "syntax", input, message }];
    });
    const chosen = shown.filter(
      (item): item is UnionItem => item.kind === "union" && this.getChoice(item) !== undefined,
    );
    const missing = chosen
      .flatMap((union) => (union.selector === undefined ? (this.#findChosen(union)?.items ?? []) : []))
      .filter(
        ({ kind, name, isRequired }) => kind === "field" && isRequired && !this.get(name) && !this.#isSetOutside(name),
      )
      .map(({ name }): FieldProblem => ({ kind: "missing", input: name, message: "This value is required." }));
    const isAnswered = ({ kind, input }: FieldProblem): boolean =>
      kind === "missing" && missing.length > 0 && chosen.some(({ name }) => name === input);
    return [...malformed, ...missing, ...fromServer.filter((problem) => !isAnswered(problem))];
  }

  #findChosen(union: UnionItem): UnionItem["options"][number] | undefined {
    return union.options[this.getChoice(union) ?? -1];
  }

  #isSetOutside(name: string): boolean {
    const field = this.findField(name);
    return field !== undefined && isSetOutside(field);
  }
}

/** Whether the environment or a config file gives the field a value. */
export function isSetOutside({ isInEnvironment, configOrigin }: FieldView): boolean {
  return isInEnvironment || configOrigin !== undefined;
}

/** The problem that belongs beside an item. A union takes those of its selector and of its hidden input. */
export function findProblem(item: FormItem, problems: readonly FieldProblem[]): FieldProblem | undefined {
  return problems.find(({ input = "" }) => input === item.name || (item.kind === "union" && input === item.selector));
}

function listNames(items: readonly FormItem[]): string[] {
  return items.flatMap((item) =>
    item.kind === "field"
      ? item.name
      : [item.selector ?? item.name, ...item.options.flatMap((one) => listNames(one.items))],
  );
}

/** The option that has the selector's word, or else the first that has all of the union's fields that are set. */
function findOption(
  { selector = "", options }: UnionItem,
  words: ReadonlyMap<string, readonly string[]>,
  isSet: (name: string) => boolean,
): number | undefined {
  const selected = words.get(selector)?.at(-1);
  const byWord = selected === undefined ? -1 : options.findIndex(({ word }) => word === selected);
  const names = options.map(({ items }) => listNames(items));
  const set = names.flat().filter(isSet);
  const byFields = set.length === 0 ? -1 : names.findIndex((own) => set.every((name) => own.includes(name)));
  return [byWord, byFields].find((index) => index >= 0);
}
