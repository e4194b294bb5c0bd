// The values of a command while they are being asked for: those that were given, and the answers on top of them.
import { checkValue, describeInvalid } from "../../runtime/bind/check-value.js";
import type { Problem, RawValue, RawValues } from "../../runtime/bind/raw-values.js";
import { findConflicts, overlayValues } from "../../runtime/bind/relations.js";
import { listSecrets } from "../../runtime/bind/secrets.js";
import type { Answers } from "../../runtime/bind/to-argv.js";
import type { PromptRequest } from "../../runtime/run/frontend.js";
import { containsKind, findInput, isRepeatable, labelInput } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec, ValueType } from "../../spec/types.js";
import { callCompleter } from "../completion/completer.js";
import { narrowInput, parseKnownValues, toExactWords } from "../completion/known-values.js";
import { findPathKind } from "../completion/paths.js";
import type { Words } from "./asker.js";

type WordsValue = RawValue & { readonly kind: "words" };

export class CollectedValues {
  /** From the command line, the environment and config files. */
  readonly #given: Map<string, RawValue>;
  /** The given values that are valid, as words. */
  readonly #givenWords = new Map<string, Words>();
  readonly #answered = new Map<string, WordsValue>();
  /** The last answer that a check refused without being sure. If the user gives it again, it is taken. */
  #refusedOnce: string | undefined;

  /** @param secrets - Gets each secret as soon as it is known. */
  constructor(
    private readonly request: Pick<PromptRequest, "spec" | "hooks" | "parsed" | "rawValues" | "checkSchemas">,
    private readonly secrets: string[],
  ) {
    this.#given = new Map(request.rawValues);
  }

  /** An answer replaces any given value that it cannot go with, as the command line does a config file's. */
  get all(): RawValues {
    return overlayValues(this.request.spec, this.#given, this.#answered);
  }

  get answered(): RawValues {
    return this.#answered;
  }

  /** What a command line must hold to give the same values. Those of the environment and config files stay there. */
  get commandLine(): Answers {
    const { all } = this;
    const typed = [...this.request.parsed.rawValues].filter(([name]) => all.has(name));
    return new Map([...typed, ...this.#answered].map(([name, { words }]) => [name, words]));
  }

  /** Every valid value, as words. */
  get current(): Answers {
    return new Map(
      [...this.all.keys()].flatMap((name) => {
        const words = this.#answered.get(name)?.words ?? this.#givenWords.get(name);
        return words === undefined ? [] : [[name, words] as const];
      }),
    );
  }

  /** Checks the given values, and gives a message for each wrong one, by its name. */
  async checkGiven(): Promise<Map<string, string>> {
    const { spec, hooks } = this.request;
    const refusals = new Map<string, string>();
    for (const [name, raw] of this.#given) {
      const input = narrowInput(spec, findInput(spec, name), this.#given);
      if (input.hidden) continue;
      const checked = await checkValue(input, raw, hooks, this.secrets);
      if (checked.kind === "refused") refusals.set(name, checked.message);
      else if (raw.kind === "words") this.#givenWords.set(name, raw.words);
      // A value of the author's own type cannot be turned back into its text.
      else
        this.#givenWords.set(
          name,
          toExactWords(input.type, containsKind(input.type, "custom") ? raw.data : checked.value),
        );
    }
    return refusals;
  }

  /** A value that is answered as it was given stays with its source, and so is not copied to the command line. */
  set(input: InputSpec, words: Words): void {
    if (JSON.stringify(words) === JSON.stringify(this.current.get(input.name))) return;
    const raw = this.#toRaw(input, words);
    this.#answered.set(input.name, raw);
    this.secrets.push(...listSecrets(this.request.spec, new Map([[input.name, raw]])));
  }

  remove(name: string): void {
    this.#given.delete(name);
    this.#answered.delete(name);
  }

  /** Why an answer is refused: by its type, its constraints, the author's functions, the other answers or a schema. */
  async check(input: InputSpec, words: Words): Promise<string | undefined> {
    const { spec } = this.request;
    const reason = await this.checkAlone(input, words);
    if (reason !== undefined) return reason;
    const raw = this.#toRaw(input, words);
    const trial = overlayValues(spec, this.#given, new Map([...this.#answered, [input.name, raw]]));
    const earlier = new Set(findConflicts(spec, this.all).map(({ message }) => message));
    const conflict = findConflicts(spec, trial).find(({ message }) => !earlier.has(message));
    if (conflict !== undefined) return conflict.message;

    // A schema may blame this value for one that is still to be asked. So an answer that the user repeats is let
    // through, and checked again once all are known.
    const attempt = JSON.stringify([input.name, words]);
    if (attempt === this.#refusedOnce) return undefined;
    // The items of a collection were looked for one by one.
    const absence = isRepeatable(input.type) ? undefined : await this.#findAbsence(input, words);
    if (absence !== undefined) return absence;
    const problem = (await this.checkSchemas(trial)).find(({ input: name }) => name === input.name);
    if (problem === undefined) return undefined;
    this.#refusedOnce = attempt;
    // The question shows the name and the answer already.
    return problem.message.replace(describeInvalid(input, raw, "", listSecrets(spec, trial)), "");
  }

  /** Why one word of a collection or an object is refused. */
  async checkPart(input: InputSpec, type: ValueType, word: string): Promise<string | undefined> {
    const part = { ...input, type };
    const reason = await this.checkType(part, [word]);
    if (reason !== undefined || JSON.stringify([input.name, [word]]) === this.#refusedOnce) return reason;
    return this.#findAbsence(part, [word]);
  }

  /** Whether an earlier run's answer is worth offering. A file that has gone is not. */
  async isStillValid(input: InputSpec, words: Words): Promise<boolean> {
    const exists = input.exists || isLikelyRead(this.request.spec, input);
    return (await this.checkType({ ...input, exists }, words)) === undefined;
  }

  /** Refuses, once, a path that is not there although the command is likely to read it. */
  async #findAbsence(input: InputSpec, words: Words): Promise<string | undefined> {
    if (!isLikelyRead(this.request.spec, input)) return undefined;
    const reason = await this.checkType({ ...input, exists: true }, words);
    if (reason === undefined) return undefined;
    this.#refusedOnce = JSON.stringify([input.name, words]);
    return `${reason} To use it anyway, give it again.`;
  }

  /** Like `check`, without regard to any other value. */
  async checkAlone(input: InputSpec, words: Words, hooks = this.request.hooks): Promise<string | undefined> {
    const checked = await checkValue(input, this.#toRaw(input, words), hooks, this.secrets);
    return checked.kind === "refused" ? checked.reason : undefined;
  }

  /** Like `checkAlone`, without the author's `validate` function, which may be slow and takes only a whole value. */
  checkType(input: InputSpec, words: Words): Promise<string | undefined> {
    return this.checkAlone(input, words, { [input.key]: { parse: this.request.hooks[input.key]?.parse } });
  }

  /** A schema that throws on values that are not all there yet has refused nothing. */
  async checkSchemas(rawValues = this.all): Promise<readonly Problem[]> {
    return this.request.checkSchemas(rawValues).catch(() => []);
  }

  complete(input: InputSpec, prefix: string): Promise<string[]> {
    const { spec, hooks } = this.request;
    const complete = hooks[input.key]?.complete;
    return callCompleter(complete, prefix, complete && parseKnownValues(spec, this.all, hooks, input));
  }

  #toRaw(input: InputSpec, words: Words): WordsValue {
    return { kind: "words", words, origin: labelInput(this.request.spec, input) };
  }
}

/**
 * A guess, for a path that is not marked `exists`: a command reads its positional paths, or only the first if it
 * writes. One of the framework's that writes, such as `init`, makes its path.
 */
function isLikelyRead({ positionals, writes, destructive, builtIn }: CommandSpec, input: InputSpec): boolean {
  if (input.exists !== undefined || findPathKind(input.type) === undefined) return false;
  if (!writes && !destructive) return positionals.includes(input.name);
  return positionals[0] === input.name && (builtIn === undefined || builtIn.forwardsTo !== undefined);
}
