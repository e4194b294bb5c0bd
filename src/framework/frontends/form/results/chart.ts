// Answers the page's requests for a chart. The rows stay here, and the page gets only what it will draw.
import { toCell } from "../../../util/cells.js";
import { escapeToOneLine } from "../../../util/escape.js";
import { Refusal } from "../guard.js";
import type { ChartChoice, ChartSeries, ChartView } from "../protocol.js";
import { toNumber, toSeconds } from "./cells.js";
import { BarGroups, binValues, thinLine, thinScatter } from "./chart-series.js";
import { chooseChart, profileColumns, readPath, type ProfiledColumn } from "./choose-chart.js";
import { parseFilter } from "./filter.js";
import type { RowStore } from "./row-store.js";
import { LatestAnswer } from "./table.js";

const SAMPLED_BATCHES = 3;
/** A chart holds two columns in memory, or a total for each label. */
const MAX_CHARTED_ROWS = 25_000_000;
const MAX_GROUPS = 100_000;
const MAX_LABEL_LENGTH = 80;

export class Chart {
  readonly #columns: readonly ProfiledColumn[];
  readonly #latest = new LatestAnswer<ChartView>();

  private constructor(private readonly rows: RowStore) {
    this.#columns = profileColumns(rows.sample(SAMPLED_BATCHES), rows.columns, rows.hasDecimalComma);
  }

  /** Gives undefined where the rows have no numbers. */
  static open(rows: RowStore): Chart | undefined {
    const chart = new Chart(rows);
    return chooseChart(chart.#columns, rows.count) && chart;
  }

  view(wanted: Partial<ChartChoice>, filter: string): Promise<ChartView> {
    const choice = chooseChart(this.#columns, this.rows.count, wanted);
    if (choice === undefined) throw new Refusal(404, "This result has no numbers to chart.");
    const columns = this.#columns.map(({ name, type }) => ({ name: toLabel(name), type }));
    return this.#latest.get([choice, filter], async (signal) => ({
      columns,
      choice,
      ...(await this.#plot(choice, filter, signal)),
    }));
  }

  async #plot(
    { kind, x, y, aggregate }: ChartChoice,
    filter: string,
    signal: AbortSignal,
  ): Promise<Pick<ChartView, "series" | "count" | "skippedCount" | "mean">> {
    const { rows } = this;
    const passes = parseFilter(filter, rows);
    const [xColumn, yPath] = [x === null ? undefined : this.#columns[x], this.#columns[y]?.path ?? []];
    const readX = (item: unknown, row: number): number => {
      if (xColumn === undefined || kind === "bar") return row + 1;
      const cell = readPath(item, xColumn.path);
      return xColumn.type === "time" ? toSeconds(cell) : toNumber(cell, rows.hasDecimalComma);
    };
    const capacity = Math.min(rows.count, MAX_CHARTED_ROWS);
    const ys = new Float64Array(kind === "bar" ? 0 : capacity);
    const xs = new Float64Array(kind === "line" || kind === "scatter" ? capacity : 0);
    const groups = new BarGroups();
    let [count, skippedCount, mean] = [0, 0, 0];
    await rows.forEach((item, row) => {
      if (passes?.(item) === false) return;
      const position = readX(item, row);
      const value = toNumber(readPath(item, yPath), rows.hasDecimalComma);
      if (!Number.isFinite(position) || !Number.isFinite(value)) return void skippedCount++;
      if (count === capacity) throw new Refusal(413, "A chart takes 25 million rows at most. Filter the rows first.");
      if (kind === "bar") groups.add(xColumn ? toCell(readPath(item, xColumn.path)) : String(position), value);
      else ys[count] = value;
      if (groups.size > MAX_GROUPS) throw new Refusal(413, "That would be over 100,000 bars. Choose another column.");
      if (xs.length > 0) xs[count] = position;
      mean += (value - mean) / ++count;
    }, signal);

    const reduce = (): ChartSeries => {
      if (kind === "histogram") return binValues(ys.subarray(0, count));
      if (kind !== "bar")
        return (kind === "line" ? thinLine : thinScatter)(xs.subarray(0, count), ys.subarray(0, count));
      const bars = groups.toSeries(aggregate);
      return { ...bars, labels: bars.labels?.map(toLabel) };
    };
    return { series: reduce(), count, skippedCount, mean };
  }
}

function toLabel(text: string): string {
  return escapeToOneLine(text.length > MAX_LABEL_LENGTH ? `${text.slice(0, MAX_LABEL_LENGTH)}…` : text);
}
