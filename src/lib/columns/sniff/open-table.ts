import { UsageError, type Context } from "mytool";
import { convertInput } from "../formats/convert.js";
import { ByteSource } from "../input/byte-source.js";
import { TextSource } from "../input/text-source.js";
import { faultAt, show, unknownColumn, warn } from "../messages.js";
import type { FileFormat, TextFileColumnsOptions } from "../options.js";
import type { Batch } from "../scan/batch.js";
import type { ColumnFormat } from "../values/column.js";
import { compileDateFormat, type DateFormat } from "../values/date-format.js";
import { checkOptions, compilePatterns } from "./check-options.js";
import { findLayout } from "./find-layout.js";
import { inferTypes, type ColumnPlan } from "./infer-types.js";
import { nameColumns } from "./name-columns.js";
import type { Layout } from "./place-table.js";

/** An input whose format is known. It holds no open file, only a pipe if it is one. */
export interface Table extends Layout {
  readonly columns: readonly ColumnFormat[];
  readonly options: TextFileColumnsOptions;
}

/** What a command will do with a table. */
export interface Purpose {
  /** Picks the columns that order the rows. Only their types are then sought. */
  readonly pickKeys?: (names: readonly string[], file: string) => readonly string[];
  /** Picks the columns whose values matter. Only their types are then sought. */
  readonly pickUsed?: (names: readonly string[], file: string) => readonly string[];
  /** Whether the options are meant for several files, so that a rename need not apply to this one. */
  readonly isOneOfMany?: boolean;
}

/** Opens delimited text, a workbook, Parquet or JSON, and finds all of its format that the options leave out. */
export async function openTable(
  file: string,
  given: TextFileColumnsOptions,
  context: Context | undefined,
  purpose: Purpose = {},
): Promise<Table> {
  checkOptions(given);
  const patterns = compilePatterns(given.regex);
  const source = await openSource(file, given, context);
  const options = { ...given, ...source.converted?.options } as TextFileColumnsOptions;
  try {
    const layout = await findLayout(source, options, patterns.line);
    const names = renameColumns(nameColumns(layout.names), options, source.name, purpose);
    requireColumns("--regex", patterns.columns.keys(), names, source.name);
    const plans = planColumns(layout, names, options, purpose);
    const withPatterns = plans.map((plan) => ({ ...plan, pattern: patterns.columns.get(plan.name) }));
    const table = { ...layout, options, columns: await inferTypes(layout.body, withPatterns, options) };
    reportUnusedDateFormat(table, purpose);
    reportSecondHeader(table, plans);
    return table;
  } catch (error) {
    source.bytes.close();
    throw error;
  }
}

async function openSource(
  file: string,
  options: TextFileColumnsOptions,
  context: Context | undefined,
): Promise<TextSource> {
  const bytes = await ByteSource.open(file, context);
  const converted = await convertInput(bytes, options, context).catch((error: unknown) => {
    bytes.close();
    throw error;
  });
  return converted ? TextSource.ofConverted(converted, context) : TextSource.decode(bytes, options.encoding, context);
}

/** An empty file has every column. */
function requireColumns(flag: string, wanted: Iterable<string>, names: readonly string[], file: string): void {
  const unknown = [...wanted].find((name) => !names.includes(name));
  if (unknown !== undefined && names.length > 0) throw unknownColumn(flag, unknown, file, names);
}

function renameColumns(original: string[], options: TextFileColumnsOptions, file: string, purpose: Purpose): string[] {
  const changes = new Map(Object.entries(options.changes ?? {}));
  if (!purpose.isOneOfMany) requireColumns("--changes", changes.keys(), original, file);
  const names = original.map((name) => changes.get(name) ?? name);
  const twice = [...changes.values()].find((name) => names.indexOf(name) !== names.lastIndexOf(name));
  if (twice !== undefined) throw new UsageError(`--changes gives ${file} two columns named ${show(twice)}.`);
  return names;
}

function planColumns(
  { body, isHeaderBare }: Layout,
  names: readonly string[],
  options: TextFileColumnsOptions,
  { pickKeys, pickUsed }: Purpose,
): Omit<ColumnPlan, "pattern">[] {
  const { name: file, converted } = body.source;
  const types = new Map(Object.entries(options.types ?? {}));
  requireColumns(
    "--types",
    [...types.keys()].filter((name) => name !== "*"),
    names,
    file,
  );
  const { ownFormats, sharedFormat } = readDateFormats([options.dateFormat ?? []].flat(), names, file);
  const keys = names.length === 0 ? [] : pickKeys?.(names, file);
  const used = keys ?? pickUsed?.(names, file);
  const isStoredTsv = isHeaderBare && (body.dialect.separator === "\t" || (names.length === 1 && /\.tsv$/i.test(file)));
  return names.map((name, column) => ({
    name,
    type: types.get(name) ?? (ownFormats.has(name) ? "date" : types.get("*")),
    declaredType: converted?.columns?.[column]?.type,
    dateFormat: ownFormats.get(name) ?? sharedFormat,
    isUsed: used?.includes(name) ?? true,
    isKey: keys?.includes(name) ?? false,
    quotesMeanText: converted !== undefined || isStoredTsv,
    quotesEveryComma: converted === undefined || options.decimal === "comma",
  }));
}

/** Sorts words that are each `format` or `column=format`. Several formats for one column are tried in turn. */
function readDateFormats(words: readonly string[], names: readonly string[], file: string) {
  const formats = new Map<string | undefined, DateFormat>();
  for (const word of words) {
    const split = word.lastIndexOf("=");
    const name = split < 0 ? undefined : word.slice(0, split);
    if (name !== undefined) requireColumns("--date-format", [name], names, file);
    const [earlier, format] = [formats.get(name), compileDateFormat(word.slice(split + 1))];
    formats.set(name, (text) => earlier?.(text) ?? format(text));
  }
  return { ownFormats: formats, sharedFormat: formats.get(undefined) };
}

function reportUnusedDateFormat({ options, columns, body }: Table, { isOneOfMany }: Purpose): void {
  const [format] = [options.dateFormat ?? []].flat();
  if (format === undefined || isOneOfMany || columns.every(({ isEmpty }) => isEmpty)) return;
  if (columns.some(({ dateFormat }) => dateFormat !== undefined)) return;
  warn(body.source.context, `--date-format ${show(format)} fits no column of ${body.source.name}.`);
}

/** A second row of names needs no warning of its own if it has a word in a typed column, which will be reported. */
function reportSecondHeader({ secondHeader, columns, body }: Table, plans: readonly { isUsed: boolean }[]): void {
  if (secondHeader === undefined || body.source.converted?.columns || columns.every(({ isImposed }) => isImposed))
    return;
  const { cells, line } = secondHeader;
  if (columns.some(({ type }, index) => type !== "text" && plans[index]!.isUsed && cells[index]?.text)) return;
  const problem = "is taken as a row, but looks like units or more of the header. If it is, use --skip-rows 1.";
  warn(body.source.context, `${body.source.name}, line ${line} ${problem}`);
}

export function describeTable({ body, hasHeader, skippedLines, columns }: Table): FileFormat {
  const { encoding, converted } = body.source;
  const isDelimited = converted === undefined && body.linePattern === undefined;
  return {
    ...(converted && { format: converted.format }),
    ...(converted?.sheets && { sheet: converted.sheet, sheets: converted.sheets }),
    encoding: encoding.name,
    separator: isDelimited ? body.dialect.separator || "," : null,
    quote: (isDelimited && body.dialect.quote) || null,
    header: hasHeader,
    skippedLines,
    columns: columns.map(({ name, type }) => ({ name, type })),
  };
}

/** Says how a record's width differs from the table's. */
export function describeWidth({ hasHeader }: Table, cells: number, width: number): string {
  return `the row has ${cells} ${cells === 1 ? "cell" : "cells"}, but the ${hasHeader ? "header" : "table"} has ${width}`;
}

/** Refuses a record of the wrong width under `strictSeparator`. An empty line or a comment is no record. */
export function enforceWidth(table: Table, batch: Batch, record: number): void {
  const cells = batch.widthOf(record);
  if (!table.options.strictSeparator || cells === table.width) return;
  if (batch.isComment(record) || (cells === 1 && batch.isBlank(record))) return;
  const position = { file: batch.file, line: batch.lineOf(record), column: Math.min(cells, table.width) + 1 };
  throw faultAt(position, "BAD_WIDTH", `${describeWidth(table, cells, table.width)}, and --strict-separator is set.`);
}
