import { command, topic, type Context, type Display, type FilePath } from "mytool";
import { warn } from "./messages.js";
import type { FileFormat, FormatOptions } from "./options.js";
import { peekBatches } from "./scan/read-batches.js";
import { describeTable, openTable } from "./sniff/open-table.js";

@topic("columns")
export class SniffCommand {
  /**
   * Finds a file's encoding, separator, header and column types.
   *
   * @param file - The file, which may be compressed with gzip, or - for standard input.
   * @param options - What is already known of the format.
   * @param context - Receives warnings.
   * @returns What was found.
   * @example
   * `printf 'city;amount\nLyon;3,50\nOslo;12,00\n' | mytool columns sniff -`
   * @example
   * `mytool columns sniff sales.csv --json`
   */
  @command({
    readOnly: true,
    keywords: ["csv", "tsv", "detect", "dialect", "delimiter", "schema"],
    present: presentFormat,
  })
  static async sniff(file: FilePath, options: FormatOptions = {}, context?: Context): Promise<FileFormat> {
    const table = await openTable(file, options, context);
    try {
      let records = 0;
      for await (const { count } of peekBatches(table.body, ({ message }) => warn(context, message))) {
        if ((records += count) > (options.nbLineGuess ?? 100)) break;
      }
    } finally {
      table.body.source.bytes.close();
    }
    return describeTable(table);
  }
}

/** @function */
export const sniff = SniffCommand.sniff;

function presentFormat({ columns, ...facts }: FileFormat, display: Display): string {
  // A tab or a space would not be seen without its quotes.
  const lines = Object.entries(facts).map(
    ([name, value]) =>
      `${name}: ${(name === "separator" && value !== null) || name === "sheets" ? JSON.stringify(value) : (value ?? "none")}`,
  );
  return columns.length === 0 ? lines.join("\n") : `${lines.join("\n")}\n\n${display.table(columns)}`;
}
