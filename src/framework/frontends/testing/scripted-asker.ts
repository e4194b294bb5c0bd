import type { CommandEntry } from "../../runtime/program/program.js";
import { toKebabCase } from "../../spec/names.js";
import { toExactWords } from "../completion/known-values.js";
import type { MemberQuestion, OptionsQuestion, PickedOption, Question, ScriptAsker, Words } from "../prompts/asker.js";
import type { RunOptions } from "./options.js";

/** Answers from a test's script. It keeps no history. */
export class ScriptedAsker implements ScriptAsker {
  readonly kind = "script";
  /** The question that the script could not answer. That is a fault of the test, which no command may swallow. */
  fault: Error | undefined;
  readonly #answers: Map<string, unknown>;
  readonly #unused: Set<string>;
  #confirmations = 0;

  constructor(private readonly script: Pick<RunOptions, "answers" | "confirm">) {
    const entries = Object.entries(script.answers ?? {});
    this.#answers = new Map(entries.map(([key, answer]) => [key.split(".").map(toKebabCase).join("."), answer]));
    this.#unused = new Set(this.#answers.keys());
  }

  /** The names of the answers that no question took. */
  get unused(): string[] {
    return [...this.#unused];
  }

  async pickCommand(): Promise<CommandEntry> {
    throw this.#fail("The list of commands opened: name a command.");
  }

  hasAnswer(name: string): boolean {
    return this.#answers.has(name);
  }

  async pickOptions({ options }: OptionsQuestion): Promise<readonly PickedOption[]> {
    return options
      .map((option) => ({ option: { ...option, inputs: option.inputs.filter(({ name }) => this.hasAnswer(name)) } }))
      .filter(({ option: { inputs, union } }) => inputs.length > 0 || (union && this.hasAnswer(union.whole)));
  }

  /** Picks the member that has the most answers. */
  async pickMember({ input, members }: MemberQuestion): Promise<number> {
    const counts = members.map(({ inputs }) => inputs.filter(({ name }) => this.hasAnswer(name)).length);
    if (counts.some((count) => count > 0)) return counts.indexOf(Math.max(...counts));
    const choices = members.map(({ label }) => label).join(", or ");
    throw this.#fail(`The command asked for "${input.name}" (${choices}), which is not in "answers".`);
  }

  /** A bad answer is let through. Nobody is there to give a better one, so it ends in the usual usage error. */
  async askValue({ input, current, isNeeded }: Question): Promise<Words | undefined> {
    const answer = this.#answers.get(input.name);
    this.#unused.delete(input.name);
    if (answer === undefined && (current !== undefined || !isNeeded)) return current;
    if (answer === undefined) throw this.#fail(`The command asked for "${input.name}", which is not in "answers".`);
    if (typeof answer === "string") return [answer];
    return input.type.kind === "map" && Array.isArray(answer) ? answer.map(String) : toExactWords(input.type, answer);
  }

  async confirm(question: string): Promise<boolean> {
    const { confirm } = this.script;
    const answer = typeof confirm === "boolean" ? confirm : confirm?.[this.#confirmations++];
    if (answer === undefined) throw this.#fail(`The command asked "${question}", and "confirm" has no answer for it.`);
    return answer;
  }

  #fail(message: string): Error {
    return (this.fault ??= new Error(message));
  }
}
