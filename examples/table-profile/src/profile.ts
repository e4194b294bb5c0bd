import { command, topic, UsageError, type Context, type FilePath, type Integer } from "mytool";
import { read, type CellValue } from "mytool/columns";

/** Counts the different values of each column. Memory grows with their number, not with the file's length. */
async function countValues(file: string, context?: Context): Promise<Map<string, Map<CellValue, number>>> {
  const columns = new Map<string, Map<CellValue, number>>();
  for await (const row of read(file, {}, context)) {
    for (const [column, cell] of Object.entries(row)) {
      const counts = columns.get(column) ?? new Map<CellValue, number>();
      // Two dates of the same day are different objects.
      const value = cell instanceof Date ? cell.toISOString().replace("T00:00:00.000Z", "") : cell;
      columns.set(column, counts.set(value, (counts.get(value) ?? 0) + 1));
    }
  }
  return columns;
}

/** Shows what a table holds. */
@topic("profile")
export class Profile {
  /**
   * Sums up each column: its empty cells, its different values and their range.
   *
   * @param file - A delimited file in any dialect, or - for standard input.
   * @example
   * `mytool profile summary sales.csv`
   */
  @command()
  async summary(file: FilePath, context?: Context) {
    return [...(await countValues(file, context))].map(([column, counts]) => {
      const values = [...counts.keys()].filter((value) => value !== null).sort((a, b) => (a < b ? -1 : 1));
      const [least = null, greatest = null] = [values[0], values.at(-1)];
      return { column, empty: counts.get(null) ?? 0, distinct: values.length, least, greatest };
    });
  }

  /**
   * Lists the commonest values of one column.
   *
   * @param file - A delimited file in any dialect, or - for standard input.
   * @param column - The column's name.
   * @param limit - How many values to list.
   * @example
   * `mytool profile top sales.csv city --limit 3`
   */
  @command({ parameters: { limit: { minimum: 1 } } })
  async top(file: FilePath, column: string, limit: Integer = 10, context?: Context) {
    const columns = await countValues(file, context);
    const counts = columns.get(column);
    if (counts === undefined)
      throw new UsageError(`There is no column "${column}". The columns are: ${[...columns.keys()].join(", ")}.`);
    return Array.from(counts, ([value, count]) => ({ value, count }))
      .sort((a, b) => b.count - a.count)
      .slice(0, limit);
  }
}
