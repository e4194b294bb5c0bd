// Decides how the page lays a result out, so that it appears once: as text, as a table or as a chart.
import type { ResultLayout, ResultTab } from "../protocol.js";

export interface ResultFacts {
  /** Undefined where there is no table. */
  readonly rowCount: number | undefined;
  /** Whether the table's items are single values, such as paths. */
  readonly isList: boolean;
  readonly hasChart: boolean;
  /** Where the text came from: the command's `present`, delimited output that the table holds, or anywhere else. */
  readonly textSource: "presented" | "delimited" | "other" | undefined;
  /** The start and the end of the text, which overlap unless it is long. */
  readonly head: string;
  readonly tail: string;
  readonly lineCount: number;
}

/** A text of this many lines is a summary, which stands above the table. */
const MAX_SUMMARY_LINES = 3;
/** A longer text is taken to list the rows, which the table does better. */
const MAX_REPORT_LINES = 60;
const BAR_CHARACTERS = /[\u2588-\u258f]/;

export function arrangeResult(facts: ResultFacts): ResultLayout {
  const { rowCount, isList, hasChart, textSource, head, tail, lineCount } = facts;
  const chart: ResultTab[] = hasChart ? ["chart"] : [];
  if (rowCount === undefined) return { tabs: textSource === undefined ? chart : ["text", ...chart] };
  if (textSource === "delimited") return { tabs: ["table", ...chart, "text"] };
  if (textSource !== "presented") return { tabs: ["table", ...chart], isTextAbove: textSource !== undefined };

  // Bars that cannot each stand for one row are a histogram.
  if (hasChart && BAR_CHARACTERS.test(head) && (rowCount > lineCount || isList))
    return { tabs: ["chart", "table", "text"], chartKind: "histogram", summary: findTitle(head) };
  // A line for each item of a list says no more than the table does.
  if (isList && lineCount === rowCount && rowCount > 1) return { tabs: ["table", ...chart, "text"] };
  // With a line for each row, even a short text may repeat them.
  if (lineCount <= MAX_SUMMARY_LINES && (lineCount < rowCount || (lineCount === 1 && !(isList && rowCount === 1))))
    return { tabs: rowCount > 0 ? ["table", ...chart] : [], isTextAbove: true };
  if (lineCount <= MAX_REPORT_LINES) return { tabs: ["text", "table", ...chart] };
  return { tabs: ["table", ...chart, "text"], summary: findConclusion(tail) };
}

/** The lines before the first bar. */
function findTitle(head: string): string | undefined {
  const lines = head.slice(0, head.search(BAR_CHARACTERS)).split("\n").slice(0, -1);
  return lines.slice(0, MAX_SUMMARY_LINES).join(" ").trim() || undefined;
}

/** The last paragraph if it is short, or else the last line. */
function findConclusion(tail: string): string | undefined {
  const lines = (tail.trimEnd().split("\n\n").at(-1) ?? "").split("\n");
  return lines.length <= MAX_SUMMARY_LINES ? lines.join("\n") : lines.at(-1);
}
