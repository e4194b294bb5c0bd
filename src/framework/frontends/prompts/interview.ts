// Decides which values to ask for, and in what order. How a question looks is the `Asker`'s business.
import { findMissing } from "../../runtime/bind/bind.js";
import { checkValue } from "../../runtime/bind/check-value.js";
import { assumeGiven, type RawValue, type RawValues } from "../../runtime/bind/raw-values.js";
import { listSecrets } from "../../runtime/bind/secrets.js";
import type { Answers } from "../../runtime/bind/to-argv.js";
import type { Hooks } from "../../runtime/program/implementation.js";
import { containsKind, labelInput } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec } from "../../spec/types.js";
import { toWords } from "../../spec/values/convert.js";
import { callCompleter } from "../completion/completer.js";
import type { RecentRun } from "../history/history.js";
import type { Asker, Option, Words } from "./asker.js";

/** A larger object is listed field by field, so that changing one field does not mean answering for all. */
const MAX_GROUP = 5;

export interface Subject {
  readonly spec: CommandSpec;
  readonly hooks: Hooks;
  /** From every source. */
  readonly rawValues: RawValues;
  /** The part of them that is on the command line. */
  readonly typed: Answers;
  readonly runs: readonly RecentRun[];
  /** Gets each secret as soon as it is known. */
  readonly secrets: string[];
}

export class Interview {
  readonly rawValues: Map<string, RawValue>;
  /** What a command line must hold to do the same. */
  readonly answers: Map<string, Words>;
  readonly #current = new Map<string, Words>();
  readonly #refused = new Set<string>();

  constructor(
    private readonly subject: Subject,
    private readonly asker: Asker,
  ) {
    this.rawValues = new Map(subject.rawValues);
    this.answers = new Map(subject.typed);
  }

  /** An answer can make more values needed: the other fields of an optional object. */
  async askMissing(): Promise<void> {
    for (let [input] = this.#listMissing(); input !== undefined; [input] = this.#listMissing())
      await this.#ask(input, { isNeeded: true });
  }

  /** The required values, any that was given wrongly, and then those that the user picks. */
  async askAll(explain: (message: string) => void): Promise<void> {
    const { spec, typed } = this.subject;
    await this.#checkRawValues(explain);
    const missing = this.#listMissing();
    const isNeeded = (input: InputSpec): boolean =>
      missing.includes(input) || this.#refused.has(input.name) || (input.required && typed.has(input.name));
    const visible = spec.inputs.filter(({ hidden }) => !hidden);
    const position = ({ name }: InputSpec): number => spec.positionals.indexOf(name) + 1 || spec.inputs.length + 1;
    const needed = visible.filter(isNeeded).sort((a, b) => position(a) - position(b));
    for (const input of needed) await this.#ask(input, { isNeeded: true });

    const options = groupOptions(visible.filter((input) => !needed.includes(input)));
    const shown = { current: this.#current, last: this.subject.runs[0]?.answers ?? new Map<string, Words>() };
    for (const { inputs } of options.length > 0 ? await this.asker.pickOptions(options, shown) : []) {
      for (const input of inputs) {
        // Would it be missing, if the rest of its object were given?
        const asIfOthers = findMissing(
          spec,
          new Map([
            ...assumeGiven(spec.inputs.filter((other) => other !== input).map(({ name }) => name)),
            ...this.rawValues,
          ]),
        );
        await this.#ask(input, { isNeeded: asIfOthers.includes(input), isPicked: inputs.length === 1 });
      }
    }
    await this.askMissing();
  }

  #listMissing(): InputSpec[] {
    return findMissing(this.subject.spec, this.rawValues).filter(({ hidden }) => !hidden);
  }

  async #checkRawValues(explain: (message: string) => void): Promise<void> {
    const { spec, hooks, rawValues } = this.subject;
    for (const input of spec.inputs) {
      const given = rawValues.get(input.name);
      if (given === undefined || input.hidden) continue;
      const checked = await checkValue(input, given, hooks);
      if (checked.kind === "refused") {
        this.#refused.add(input.name);
        explain(checked.message);
      } else if (given.kind === "words") this.#current.set(input.name, given.words);
      // The author's own type cannot be turned back into its text.
      else
        this.#current.set(
          input.name,
          toWords(input.type, containsKind(input.type, "custom") ? given.data : checked.value),
        );
    }
  }

  async #ask(
    input: InputSpec,
    { isNeeded, isPicked = false }: { isNeeded: boolean; isPicked?: boolean },
  ): Promise<void> {
    const { spec, hooks, runs, secrets } = this.subject;
    const give = (words: Words): RawValue => ({ kind: "words", words, origin: labelInput(spec, input) });
    const explain = async (...what: Parameters<typeof checkValue>): Promise<string | undefined> => {
      const checked = await checkValue(...what);
      return checked.kind === "refused" ? checked.reason : undefined;
    };
    const earlier = runs.map(({ answers }) => answers.get(input.name)).filter((words) => words !== undefined);
    const current = this.#current.get(input.name);
    const words = await this.asker.askValue({
      spec,
      input,
      isNeeded,
      isPicked,
      current,
      recent: [...new Map(earlier.map((words) => [JSON.stringify(words), words])).values()],
      check: (words) => explain(input, give(words), hooks),
      checkPart: (type, word) =>
        explain({ ...input, type }, give([word]), { [input.key]: { parse: hooks[input.key]?.parse } }),
      complete: (prefix) => callCompleter(hooks[input.key]?.complete, prefix),
    });
    // A value that is kept stays with its source: one from the environment is not copied to the command line.
    if (words === undefined || JSON.stringify(words) === JSON.stringify(current)) return;
    this.rawValues.set(input.name, give(words));
    this.answers.set(input.name, words);
    secrets.push(...listSecrets(spec, new Map([[input.name, give(words)]])));
  }
}

function groupOptions(inputs: readonly InputSpec[]): Option[] {
  const groups = new Map<string, InputSpec[]>();
  for (const input of inputs) {
    const object = input.name.slice(0, input.name.lastIndexOf(".") + 1) || input.name;
    groups.set(object, [...(groups.get(object) ?? []), input]);
  }
  return [...groups].flatMap(([object, fields]) =>
    fields.length > 1 && fields.length <= MAX_GROUP
      ? [{ name: object.slice(0, -1), inputs: fields }]
      : fields.map((input) => ({ name: input.name, inputs: [input] })),
  );
}
