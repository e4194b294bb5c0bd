import { UsageError, type Context } from "mytool";
import { TextSource } from "../input/text-source.js";
import { faultAt, show, unknownColumn } from "../messages.js";
import type { FileFormat, TextFileColumnsOptions } from "../options.js";
import type { Batch } from "../scan/batch.js";
import type { ColumnFormat } from "../values/column.js";
import { checkOptions, compilePatterns } from "./check-options.js";
import { findLayout, type Layout } from "./find-layout.js";
import { inferTypes } from "./infer-types.js";
import { nameColumns } from "./name-columns.js";

/** An input whose format is known. It holds no open file, only a pipe if it is one. */
export interface Table extends Layout {
  readonly columns: readonly ColumnFormat[];
  readonly options: TextFileColumnsOptions;
}

/** What a command will do with a table. */
export interface Purpose {
  /** Picks the columns that order the rows. Only their types are then sought. */
  readonly pickKeys?: (names: readonly string[], file: string) => readonly string[];
  /** Whether the options are meant for several files, so that a rename need not apply to this one. */
  readonly isOneOfMany?: boolean;
}

export async function openTable(
  file: string,
  options: TextFileColumnsOptions,
  context: Context | undefined,
  { pickKeys, isOneOfMany }: Purpose = {},
): Promise<Table> {
  checkOptions(options);
  const patterns = compilePatterns(options.regex);
  const source = await TextSource.open(file, options.encoding, context);
  try {
    const layout = await findLayout(source, options, patterns.line);
    const original = nameColumns(layout.names);
    const changes = new Map(Object.entries(options.changes ?? {}));
    const types = new Map(Object.entries(options.types ?? {}));
    const names = original.map((name) => changes.get(name) ?? name);
    const requireAll = (flag: string, wanted: Iterable<string>, known: readonly string[]): void => {
      const unknown = [...wanted].find((name) => !known.includes(name) && !(name === "*" && flag === "--types"));
      if (unknown !== undefined && known.length > 0) throw unknownColumn(flag, unknown, source.name, known);
    };
    if (!isOneOfMany) requireAll("--changes", changes.keys(), original);
    requireAll("--types", types.keys(), names);
    requireAll("--regex", patterns.columns.keys(), names);
    const twice = [...changes.values()].find((name) => names.indexOf(name) !== names.lastIndexOf(name));
    if (twice !== undefined) throw new UsageError(`--changes gives ${source.name} two columns named ${show(twice)}.`);

    const keys = names.length === 0 ? [] : pickKeys?.(names, source.name);
    const plans = names.map((name) => ({
      name,
      type: types.get(name) ?? types.get("*"),
      pattern: patterns.columns.get(name),
      isUsed: keys?.includes(name) ?? true,
      isKey: keys?.includes(name) ?? false,
      quotesMeanText:
        layout.isHeaderBare && (layout.body.dialect.separator === "\t" || (names.length === 1 && /\.tsv$/i.test(file))),
    }));
    return { ...layout, options, columns: await inferTypes(layout.body, plans, options) };
  } catch (error) {
    source.bytes.close();
    throw error;
  }
}

export function describeTable({ body, hasHeader, skippedLines, columns }: Table): FileFormat {
  return {
    encoding: body.source.encoding.name,
    separator: body.linePattern === undefined ? body.dialect.separator || "," : null,
    quote: body.dialect.quote || null,
    header: hasHeader,
    skippedLines,
    columns: columns.map(({ name, type }) => ({ name, type })),
  };
}

/** Says how a record's width differs from the table's. */
export function describeWidth({ hasHeader }: Table, cells: number, width: number): string {
  return `the row has ${cells} ${cells === 1 ? "cell" : "cells"}, but the ${hasHeader ? "header" : "table"} has ${width}`;
}

/** Refuses a record of the wrong width under `strictSeparator`. An empty line is no record. */
export function enforceWidth(table: Table, batch: Batch, record: number): void {
  const cells = batch.widthOf(record);
  if (!table.options.strictSeparator || cells === table.width || (cells === 1 && batch.isBlank(record))) return;
  const place = { file: batch.file, line: batch.lineOf(record), column: Math.min(cells, table.width) + 1 };
  throw faultAt(place, "BAD_WIDTH", `${describeWidth(table, cells, table.width)}, and --strict-separator is set.`);
}
