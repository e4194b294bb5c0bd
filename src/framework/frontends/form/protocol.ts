// What the page and the server say to each other. Both are compiled against it, so it holds only types.
import type { Progress } from "../../api/context.js";
import type { CommandSpec, InputSpec, TopicSpec } from "../../spec/types.js";

/** The words of each value that is given, by its input's name, as on a command line. */
export type FormAnswers = readonly (readonly [name: string, words: readonly string[]])[];

export interface ListedCommand extends Pick<CommandSpec, "id" | "aliases" | "summary"> {
  /** The framework's own commands are listed last. */
  readonly isFramework: boolean;
}

export interface ProgramView {
  readonly name: string;
  readonly version: string;
  readonly description: string;
  /** Where relative paths start from. */
  readonly folder: string;
  readonly topics: readonly TopicSpec[];
  readonly commands: readonly ListedCommand[];
  readonly opening: Opening;
}

/** What the words after `gui` ask the page to start with. */
export type Opening =
  | { readonly kind: "command"; readonly id: string; readonly answers: FormAnswers }
  | { readonly kind: "list"; readonly topic: string };

export interface FieldView extends InputSpec {
  readonly typeLabel: string;
  readonly defaultLabel: string | undefined;
  readonly isPositional: boolean;
  /** Whether its environment variable is set. The value stays in the server. */
  readonly isInEnvironment: boolean;
}

export interface CommandView extends Pick<
  CommandSpec,
  "id" | "summary" | "remarks" | "returns" | "deprecated" | "examples"
> {
  readonly usage: string;
  readonly effect: "destructive" | "writes" | undefined;
  readonly fields: readonly FieldView[];
  /** Its latest run on this server, so that a page that is loaded again finds it. */
  readonly latestRun: number | undefined;
}

export interface FieldProblem {
  readonly input?: string;
  readonly kind: "missing" | "invalid" | "syntax";
  readonly message: string;
}

export interface Checked {
  readonly commandLine: string;
  readonly omitsSecrets: boolean;
  readonly problems: readonly FieldProblem[];
}

export interface EarlierRun {
  readonly time: string;
  readonly commandLine: string;
  readonly answers: FormAnswers;
}

export interface LogLine {
  readonly level: "log" | "warning" | "error";
  readonly text: string;
}

export interface RunView {
  readonly status: "running" | "cancelling" | "done" | "failed" | "cancelled";
  readonly commandLine: string;
  readonly seconds: number;
  readonly exitCode: number | undefined;
  readonly error: string | undefined;
  readonly problems: readonly FieldProblem[];
  readonly progress: Progress | undefined;
  readonly question: { readonly number: number; readonly text: string } | undefined;
  /** The lines that the page has not seen, as far as they are still kept, and how many there have been in all. */
  readonly log: readonly LogLine[];
  readonly logCount: number;
  readonly rowCount: number | undefined;
  readonly textBytes: number;
  readonly hasJson: boolean;
}

export interface RowsView {
  /** Empty where the items are no objects. */
  readonly columns: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export type DownloadFormat = "csv" | "json" | "text";

interface Submission {
  readonly command: string;
  readonly answers: FormAnswers;
}

/** Each is `POST api/<name>`, with JSON both ways. */
export interface Api {
  program(request: object): ProgramView;
  command(request: { readonly command: string }): CommandView;
  history(request: { readonly command: string }): readonly EarlierRun[];
  check(request: Submission): Checked;
  suggest(request: { readonly command: string; readonly input: string; readonly prefix: string }): readonly string[];
  /** There is no run when there are problems. */
  start(request: Submission): Checked & { readonly run: number | undefined };
  watch(request: { readonly run: number; readonly logCount: number }): RunView;
  answer(request: { readonly run: number; readonly question: number; readonly isYes: boolean }): null;
  cancel(request: { readonly run: number }): null;
  rows(request: { readonly run: number; readonly from: number; readonly count: number }): RowsView;
  /** The start of the text, or null where it is binary. */
  text(request: { readonly run: number }): { readonly text: string | null; readonly isWhole: boolean };
}
