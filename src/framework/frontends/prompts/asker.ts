import type { Answers } from "../../runtime/bind/to-argv.js";
import type { CommandEntry, Program } from "../../runtime/program/program.js";
import type { CommandSpec, InputSpec } from "../../spec/types.js";
import type { History } from "../history/history.js";

export type Words = readonly string[];

/** One value to ask for. */
export interface Question {
  readonly spec: CommandSpec;
  readonly input: InputSpec;
  /** Whether it must be answered. */
  readonly isNeeded: boolean;
  /** Whether the user singled it out as one to change. */
  readonly isPicked: boolean;
  /** What it holds now, from the command line, the environment or the config file. */
  readonly current: Words | undefined;
  /** Earlier answers, newest first. */
  readonly recent: readonly Words[];
  /** Why an answer is refused, or undefined for a good one. */
  check(words: Words): Promise<string | undefined>;
  /** Why one word of a collection or an object does not fit its own type. */
  checkPart(type: InputSpec["type"], word: string): Promise<string | undefined>;
  /** What the author's completer offers. */
  complete(prefix: string): Promise<string[]>;
}

/** Values that are changed together: one input, or the fields of an object. */
export interface Option {
  readonly name: string;
  readonly inputs: readonly InputSpec[];
}

/** Whoever answers: a person at a terminal, or a test. */
export interface Asker {
  openHistory?(program: Program, warn: (message: string) => void): History;
  pickCommand(commands: readonly CommandEntry[]): Promise<CommandEntry>;
  /** @param shown - What each input holds now, and what it held last time. */
  pickOptions(options: readonly Option[], shown: { current: Answers; last: Answers }): Promise<readonly Option[]>;
  /** Gives an answer that passes the question's check, or undefined to leave a value that is not needed as it is. */
  askValue(question: Question): Promise<Words | undefined>;
  confirm(question: string): Promise<boolean>;
}
