import { command, topic, type Context, type FilePath } from "mytool";
import type { ReadOptions } from "./options.js";
import { openTable } from "./sniff/open-table.js";
import type { ColumnStats } from "./stats/column-summary.js";
import { presentStats } from "./stats/present-stats.js";
import { summariseTable } from "./stats/summarise-table.js";

@topic("columns")
export class StatsCommand {
  /**
   * Summarises each column: counts, range, mean and histogram.
   *
   * @remarks
   * It gives the type, count, nulls, minimum, maximum, mean, deviation and number of distinct values, in one pass and
   * bounded memory. A terminal also shows a small histogram of each column of numbers or dates.
   *
   * @param file - A delimited file, a workbook, Parquet or JSON, or - for standard input.
   * @param options - Which rows to summarise, and what is already known of the format.
   * @param context - Receives warnings and progress.
   * @returns The figures of each column, in the file's order.
   * @example
   * `printf 'city,amount\nLyon,3.5\nOslo,12\n' | mytool columns stats -`
   * @example
   * `mytool columns stats sales.parquet --where city=Paris --json`
   */
  @command({
    readOnly: true,
    keywords: ["summary", "summarize", "describe", "statistics", "histogram", "profile", "csv", "excel", "parquet"],
    present: presentStats,
  })
  static async stats(file: FilePath, options: ReadOptions = {}, context?: Context): Promise<ColumnStats[]> {
    const table = await openTable(file, options, context);
    try {
      return await summariseTable(table);
    } finally {
      table.body.source.bytes.close();
    }
  }
}

/** @function */
export const stats = StatsCommand.stats;
