// What a server and the child that it starts say to each other, one line of JSON at a time. Both are the same program,
// so the format has no version. Values travel here, never in the child's argv, where other users could read them.
import type { Progress } from "../../api/context.js";
import type { Problem } from "../../runtime/bind/raw-values.js";

/** Holds the server's process id in a child, which then serves one request in place of starting a server. */
export const CHILD_VARIABLE = "MYTOOL_SERVER_PID";

/** Descriptors of their own, so that nothing a command prints or reads can mix with them. */
export const EVENTS_FD = 3;
export const REQUEST_FD = 4;
/** Nothing is written to this pipe. Its end tells the child that the server has gone. */
export const SERVER_ALIVE_FD = 5;

/** How long a cancelled run has to clean up, before it is killed. */
export const CANCEL_GRACE_MS = 5000;

/** Runs a command line for a person, who is asked its questions and shown what `present` makes. */
export interface ShowRequest {
  readonly kind: "show";
  readonly command: string;
  readonly argv: readonly string[];
  /** How many characters fit on a line of the page. */
  readonly width: number;
  /** The file that the child gets as its standard input, which is otherwise empty. */
  readonly stdin?: string | undefined;
}

/** Runs a command for a program, which gives the values as data and gets the result as it is. */
export interface CallRequest {
  readonly kind: "call";
  readonly command: string;
  readonly data: Readonly<Record<string, unknown>>;
  readonly answersYes: boolean;
}

/** Calls an author's completer. */
export interface CompleteRequest {
  readonly kind: "complete";
  readonly command: string;
  readonly input: string;
  readonly prefix: string;
  /** The other values that are given so far, as a command line. */
  readonly argv: readonly string[];
}

/** The first line that a child reads. Each later one is `true` or `false`, the answer to a question. */
export type ChildRequest = ShowRequest | CallRequest | CompleteRequest;

export interface RunFailure {
  readonly code: string;
  readonly message: string;
  readonly problems: readonly Problem[];
}

/**
 * Which rows an event adds to: the items that the command returned, the rows that `present` made, or the numbers of a
 * result that is one object, which are only charted.
 */
export type RowSet = "returned" | "presented" | "figures";

export type RowEvent =
  /** Items of a sequence, as lines of JSON, with the keys that no earlier item had. */
  | { readonly kind: "rows"; readonly set: RowSet; readonly lines: string; readonly newColumns: readonly string[] }
  /** A piece of a row that is too large to parse in the server, ready for one of the two downloads. */
  | { readonly kind: "row-piece"; readonly set: RowSet; readonly format: "json" | "csv"; readonly text: string }
  /** Ends such a row. `preview` is the JSON of as much as a table shows of it. */
  | { readonly kind: "large-row"; readonly set: RowSet; readonly preview: string; readonly isRecord: boolean };

export type ChildEvent =
  | { readonly kind: "message"; readonly level: "log" | "warning" | "error"; readonly text: string }
  | { readonly kind: "progress"; readonly progress: Progress }
  | { readonly kind: "question"; readonly text: string }
  | RowEvent
  /**
   * Says that the text to come is what `present` drew, and not the result itself. Where that used `display.style`,
   * `styled` is the same text as a terminal would get it.
   */
  | { readonly kind: "presented"; readonly styled?: string }
  /** A piece of the JSON of a result that is no sequence, or of a result that is text or bytes. */
  | { readonly kind: "json" | "text"; readonly base64: string }
  | { readonly kind: "failure"; readonly failure: RunFailure }
  | { readonly kind: "suggestions"; readonly words: readonly string[] };

/** Calls back with each whole line of a text that comes in pieces. */
export function splitLines(onLine: (line: string) => void): (piece: string) => void {
  let partial = "";
  return (piece) => {
    const lines = piece.split("\n");
    lines[0] = partial + lines[0];
    partial = lines.pop() ?? "";
    for (const line of lines) onLine(line);
  };
}
