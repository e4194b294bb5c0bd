import { command, topic, UsageError, type Context, type FilePath, type FolderPath } from "mytool";
import { isParquetName } from "./formats/convert.js";
import { TextSource } from "./input/text-source.js";
import { checkChoice } from "./sniff/check-options.js";
import { parseSeparator } from "./sniff/detect-dialect.js";
import { checkFolder } from "./spill-file.js";
import { JsonRecords } from "./write/json-records.js";
import { ObjectRecords, type Records } from "./write/object-records.js";
import { findStoreLoops } from "./write/records.js";
import { writeRows } from "./write/store-records.js";
import { Survey } from "./write/survey.js";
import { deliver, type Blocks } from "./write/write-output.js";

/** How to write records. */
export interface StoreOptions {
  /**
   * The file to write, in place of standard output. A name ending in .gz is compressed.
   * @short o
   */
  readonly output?: FilePath;
  /** The format. It is tsv unless the output's name ends in .csv or .parquet. */
  readonly format?: "tsv" | "csv" | "parquet";
  /**
   * Another separator: its characters, or tab, space, comma, semicolon or pipe.
   * @group Delimited output
   */
  readonly separator?: string;
  /**
   * Writes CSV cells as they are, without the apostrophe that keeps a spreadsheet from running them as formulas.
   * @group Delimited output
   * @short false
   */
  readonly rawCells?: boolean;
  /**
   * The encoding of the JSON, if it is not UTF-8 and has no byte-order mark.
   * @group Input
   */
  readonly encoding?: string;
  /**
   * Where temporary files go, in place of the system's folder for them.
   * @group Input
   * @short false
   */
  readonly folder?: FolderPath;
}

function chooseFormat(output = ""): NonNullable<StoreOptions["format"]> {
  return isParquetName(output) ? "parquet" : /\.csv(\.gz)?$/i.test(output) ? "csv" : "tsv";
}

@topic("columns")
export class StoreCommand {
  /**
   * Writes JSON records as TSV, CSV or Parquet.
   *
   * @remarks
   * Every key of every record becomes a column. Numbers keep all their digits, and a nested value is written as JSON.
   *
   * @param input - A file of JSON or JSON Lines, or - for standard input.
   * @param options - The output and its format.
   * @param context - Receives warnings and progress.
   * @returns Without `output`, the bytes of the file.
   * @example
   * `echo '[{"city":"Lyon","amount":3.5}]' | mytool columns store -`
   * @example
   * `mytool columns store orders.json --output orders.tsv`
   * @example
   * `mytool columns store orders.jsonl --output orders.parquet`
   */
  @command({ writes: true, keywords: ["convert", "export", "json", "jsonl", "ndjson", "csv", "tsv", "parquet"] })
  static async store(
    input: FilePath | Records,
    options: StoreOptions = {},
    context?: Context,
  ): Promise<AsyncIterable<Uint8Array> | undefined> {
    const { output, folder, format = chooseFormat(output) } = options;
    checkChoice("format", format, ["tsv", "csv", "parquet"]);
    if (format === "parquet" && options.separator !== undefined)
      throw new UsageError("Parquet has no separator. Leave out --separator, or give --format tsv or csv.");
    const separator = parseSeparator(options.separator ?? (format === "csv" ? "," : "\t"), "--separator");
    const style = { separator, guardsFormulas: (format === "csv" || separator !== "\t") && !options.rawCells };
    await checkFolder(folder);
    const isFile = typeof input === "string";
    const records = isFile
      ? new JsonRecords(await TextSource.open(input, options.encoding, context), folder)
      : new ObjectRecords(input, folder, context);
    async function* write(): Blocks {
      const survey = await new Survey(findStoreLoops()).read(records);
      if (format !== "parquet") return yield* writeRows(records, survey, style, "Writing");
      const { writeRecordsAsParquet } = await import("./formats/parquet-output.js");
      yield* writeRecordsAsParquet(records, survey, folder, context);
    }
    return deliver(write(), output, isFile ? [input] : [], () => records.close());
  }
}

/** @function */
export const store = StoreCommand.store;
