// What the page and the server say to each other. Both are compiled against it, so it holds only types.
import type { Progress } from "../../api/context.js";
import type { CommandSpec, InputSpec, TopicSpec, ValueType } from "../../spec/types.js";

/** The words of each value that is given, by its input's name, as on a command line. */
export type FormAnswers = readonly (readonly [name: string, words: readonly string[]])[];

export interface ListedCommand extends Pick<CommandSpec, "id" | "aliases" | "summary" | "keywords" | "group"> {
  /** The package that provides it. */
  readonly owner: string;
  /** More text for the search to read. */
  readonly details?: string;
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
  /** The id of the command that has no word of its own. */
  readonly main: string | undefined;
  readonly opening: Opening;
  readonly maxUploadBytes: number;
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
  /** Where a config file gives the value, such as `"port" in /home/me/shop.toml`. The value stays in the server. */
  readonly configOrigin: string | undefined;
  /** Its constraints in words, such as `1 to 12`. */
  readonly limits: readonly string[];
}

/** A field where it stands in the form. Inside a member of a union, it has that member's type and need. */
export interface FieldItem {
  readonly kind: "field";
  readonly name: string;
  readonly isRequired: boolean;
  readonly narrowed?: { readonly type: ValueType; readonly typeLabel: string };
}

/** A union of objects: one choice, followed by the fields of the chosen option. */
export interface UnionItem {
  readonly kind: "union";
  /** The name of the hidden input that takes the whole object. It identifies the union. */
  readonly name: string;
  /** The input that gets the chosen option's word. Without one, the choice only decides which fields are shown. */
  readonly selector: string | undefined;
  readonly isRequired: boolean;
  readonly options: readonly { readonly label: string; readonly word?: string; readonly items: readonly FormItem[] }[];
}

export type FormItem = FieldItem | UnionItem;

export interface FormSection {
  readonly title: string;
  readonly isFolded: boolean;
  readonly items: readonly FormItem[];
}

export interface CommandView extends Pick<
  CommandSpec,
  "id" | "summary" | "remarks" | "returns" | "deprecated" | "examples"
> {
  readonly usage: string;
  readonly effect: "destructive" | "writes" | undefined;
  readonly fields: readonly FieldView[];
  readonly sections: readonly FormSection[];
  /** The word that the environment or a config file gives each union's selector. */
  readonly selections: FormAnswers;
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

export type DownloadFormat = "csv" | "json" | "text";
export type ResultTab = "text" | "table" | "chart";

export interface ResultLayout {
  /** The views of the result, of which one shows at a time. The first is the one to start with. */
  readonly tabs: readonly ResultTab[];
  /** Whether the text stands above them, as it says something that they do not. */
  readonly isTextAbove?: boolean;
  /** The part of the text that stays in view above the table and the chart. */
  readonly summary?: string | undefined;
  readonly chartKind?: ChartKind;
}

export interface ResultView {
  readonly rowCount: number | undefined;
  readonly textBytes: number;
  readonly hasJson: boolean;
  readonly downloads: readonly DownloadFormat[];
  readonly layout: ResultLayout;
}

export interface RunView extends ResultView {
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
}

export interface TextView {
  /** The start of the text, or null where it is binary. */
  readonly text: string | null;
  readonly isWhole: boolean;
  /** The text with the escape codes of `display.style`, where it has any. It has no others. */
  readonly styled?: string;
}

export interface RowsQuery {
  readonly from: number;
  readonly count: number;
  readonly sort?: { readonly column: number; readonly isDescending: boolean } | undefined;
  readonly filter?: string | undefined;
}

export interface RowsView {
  /** Empty where the items are no objects. */
  readonly columns: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** With a sort or a filter: where each row is in the result, and how many rows pass the filter. */
  readonly positions?: readonly number[];
  readonly matchCount?: number;
}

export type ChartKind = "histogram" | "line" | "bar" | "scatter";
export type Aggregate = "mean" | "sum" | "count";

export interface ChartColumn {
  readonly name: string;
  readonly type: "number" | "time" | "text";
}

/** Columns are given by their index in `ChartView.columns`. */
export interface ChartChoice {
  readonly kind: ChartKind;
  /** Null is the row's number. A histogram has none. */
  readonly x: number | null;
  readonly y: number;
  /** How a bar combines the rows that have its label. */
  readonly aggregate: Aggregate;
}

/** The points to draw, in the order of `x`. A time is in seconds since 1970. */
export interface ChartSeries {
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** For a histogram. */
  readonly binWidth?: number;
  /** For bars: the label of each, and how many there would be if all were drawn. */
  readonly labels?: readonly string[] | undefined;
  readonly groupCount?: number;
}

export interface ChartView {
  readonly columns: readonly ChartColumn[];
  readonly choice: ChartChoice;
  readonly series: ChartSeries;
  /** How many rows are charted, and how many are left out for lack of a number. */
  readonly count: number;
  readonly skippedCount: number;
  readonly mean: number;
}

export interface FolderEntry {
  readonly name: string;
  /** The path to put in a field. */
  readonly path: string;
  /** Undefined for a folder. */
  readonly bytes: number | undefined;
}

export interface FolderView {
  /** The path to put in a field. It is relative where the folder lies in the one that commands run in. */
  readonly path: string;
  /** The folders that lead to it, from the root. The last is the folder itself. */
  readonly trail: readonly Pick<FolderEntry, "name" | "path">[];
  readonly home: string;
  readonly entries: readonly FolderEntry[];
  /** How many entries there are, of which only the first may be listed. */
  readonly entryCount: number;
}

/** The answer to `POST upload?name=<name>`, whose body is the file. */
export interface UploadView {
  readonly path: string;
  readonly bytes: number;
}

export interface Submission {
  readonly command: string;
  readonly answers: FormAnswers;
  /** The path of the file to give as standard input. */
  readonly stdin?: string | undefined;
}

/** Each is `POST api/<name>`, with JSON both ways. */
export interface Api {
  program(request: object): ProgramView;
  command(request: { readonly command: string }): CommandView;
  history(request: { readonly command: string }): readonly EarlierRun[];
  check(request: Submission): Checked;
  suggest(request: {
    readonly command: string;
    readonly input: string;
    readonly prefix: string;
    readonly answers?: FormAnswers | undefined;
  }): readonly string[];
  /** Lists the nearest folder to a path that exists. Hidden names are listed only for a filter that starts with a dot. */
  browse(request: {
    readonly path: string;
    readonly filter?: string | undefined;
    readonly foldersOnly?: boolean | undefined;
  }): FolderView;
  /** Deletes an upload, unless a run has been given it. */
  discard(request: { readonly path: string }): null;
  /** There is no run when there are problems. `width` is how many characters fit on a line of the output. */
  start(request: Submission & { readonly width?: number | undefined }): Checked & { readonly run: number | undefined };
  watch(request: { readonly run: number; readonly logCount: number }): RunView;
  answer(request: { readonly run: number; readonly question: number; readonly isYes: boolean }): null;
  cancel(request: { readonly run: number }): null;
  rows(request: { readonly run: number } & RowsQuery): RowsView;
  /** What is not chosen is chosen to suit the rows. */
  chart(request: {
    readonly run: number;
    readonly choice?: Partial<ChartChoice> | undefined;
    readonly filter?: string | undefined;
  }): ChartView;
  text(request: { readonly run: number }): TextView;
}
