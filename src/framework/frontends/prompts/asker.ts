// What the interview needs of whoever answers it: a person at a terminal, or a test's script.
import type { Answers } from "../../runtime/bind/to-argv.js";
import type { CommandEntry, Program } from "../../runtime/program/program.js";
import type { CommandSpec, InputSpec, UnionArgument, ValueType } from "../../spec/types.js";
import type { History } from "../history/history.js";

/** A value as the command line gives it: one word for a scalar, and one for each item of a collection. */
export type Words = readonly string[];

/** One value to ask for. */
export interface Question {
  readonly spec: CommandSpec;
  readonly input: InputSpec;
  /** Whether it must be answered. */
  readonly isNeeded: boolean;
  /** Whether the user ticked it in the list of options, in order to change it. */
  readonly isPicked: boolean;
  /** What it holds now, from the command line, the environment, the config file or an earlier answer. */
  readonly current: Words | undefined;
  /** The answers of earlier runs that are still valid, newest first. */
  readonly recent: readonly Words[];
  /** Why an answer is refused, or undefined for a good one. */
  check(words: Words): Promise<string | undefined>;
  /** Why one word of a collection or an object does not fit its own type. */
  checkPart(type: ValueType, word: string): Promise<string | undefined>;
  /** What the author's completer offers. */
  complete(prefix: string): Promise<string[]>;
}

/** One entry in the list of options: an input, the fields of an object, or the flags of a union. */
export interface Option {
  readonly name: string;
  /** The heading that it stands under. */
  readonly group: string;
  readonly description: string;
  readonly inputs: readonly InputSpec[];
  readonly union?: UnionArgument;
}

export interface PickedOption {
  readonly option: Option;
  /** The new value, where picking the option has set it. Otherwise it is asked for next. */
  readonly words?: Words;
}

/** The list in which the user picks the values to change. */
export interface OptionsQuestion {
  readonly label: string;
  readonly options: readonly Option[];
  /** What each input holds now. */
  readonly current: Answers;
  /** What each input held in the last run. */
  readonly last: Answers;
  /** Why these cannot be picked together, if they cannot. */
  check(picks: readonly PickedOption[]): Promise<string | undefined>;
}

/** Which member of a union to give, where no selector decides it. */
export interface MemberQuestion {
  /** The input that stands for the whole union. */
  readonly input: InputSpec;
  readonly members: readonly {
    readonly label: string;
    readonly inputs: readonly InputSpec[];
    /** Whether the values given so far are this member's. */
    readonly isCurrent: boolean;
  }[];
}

interface CommonQuestions {
  pickCommand(program: Program, commands: readonly CommandEntry[]): Promise<CommandEntry>;
  pickOptions(question: OptionsQuestion): Promise<readonly PickedOption[]>;
  /** Gives the member's index. */
  pickMember(question: MemberQuestion): Promise<number>;
  /** Gives undefined to leave a value that is not needed as it is. */
  askValue(question: Question): Promise<Words | undefined>;
  /** A command's own confirmation. */
  confirm(question: string): Promise<boolean>;
}

/** A person can correct an answer, go back, and look over the command before it runs. */
export interface PersonAsker extends CommonQuestions {
  readonly kind: "person";
  openHistory(program: Program, warn: (message: string) => void): Promise<History>;
  /**
   * Runs a series of questions in which the person can go back. To go back, it runs `work` again from its start and
   * repeats all answers but the last, so `work` must ask the same questions when it gets the same answers.
   *
   * @param canLeave - Whether the person can also go back from the first question. The result is then undefined.
   */
  converse<Result>(work: () => Promise<Result>, canLeave: boolean): Promise<Result | undefined>;
  /** Shows a message between two questions. */
  tell(level: "log" | "warning" | "error", text: string): void;
  /** A yes-or-no question that ends a series. Going back from it returns to the last value. */
  confirmAnswers(question: string, initial: boolean): Promise<boolean>;
  /** Says that something else is about to write to the screen, which going back must not erase. */
  keepScreen(): void;
}

/** A script has one answer for each value, good or bad, and is asked nothing else. */
export interface ScriptAsker extends CommonQuestions {
  readonly kind: "script";
  hasAnswer(name: string): boolean;
}

export type Asker = PersonAsker | ScriptAsker;
