// Checks one record of a stream against the type of its items.
import { CommandError } from "../../api/errors.js";
import { containsKind, isFreeText, membersOf } from "../../spec/inspect.js";
import type { FieldType, InputSpec, ValueType } from "../../spec/types.js";
import { createParser } from "../../spec/values/convert.js";
import { isPlainObject, type Parser } from "../../spec/values/parse-composite.js";
import { Mismatch, Word } from "../../spec/values/parse-scalar.js";
import { quoteForMessage } from "../../util/escape.js";
import { didYouMean } from "../../util/suggest.js";
import { listTexts } from "../bind/raw-values.js";
import type { ExpectedColumns } from "./read-records.js";

export class ItemParser {
  readonly #parser: Parser;
  #names: readonly string[] | undefined;
  /** For each field of an object type, the index of its column, or -1. */
  #columns: readonly number[] = [];

  /** @param name - The file, for messages. */
  constructor(
    input: InputSpec,
    private readonly type: ValueType,
    private readonly name: string,
    private readonly unit: "line" | "item",
  ) {
    this.#parser = createParser({ ...(input.checkedBySchema ? {} : input), ignoresUnknownKeys: true });
  }

  /** Parses a line of text, as a `Word`, or a JSON value. Keys that the type lacks are left out. */
  parse(datum: unknown, line: number): unknown {
    const { type } = this;
    if (type.kind !== "object" || !isPlainObject(datum)) return this.#parsePart(type, datum, line, undefined);
    const item: [string, unknown][] = [];
    for (const { key, type: fieldType, required } of type.fields) {
      const value = Object.hasOwn(datum, key) ? datum[key] : undefined;
      if (value === undefined && required) throw this.refuse(line, key, "it is missing.");
      if (value === undefined || (value === null && !required && !allowsNull(fieldType))) continue;
      item.push([key, this.#parsePart(fieldType, value, line, key)]);
    }
    return Object.fromEntries(item);
  }

  readonly expectColumns: ExpectedColumns = (names) => {
    const { type } = this;
    if (type.kind !== "object") return names.map(() => (type.kind === "map" ? toCellType(type.value) : undefined));
    const columns = matchColumns(type.fields, names);
    if (type.fields.some(({ required }, index) => required && columns[index] === -1)) return undefined;
    return names
      .map((_, column) => type.fields[columns.indexOf(column)])
      .map((field) => field && toCellType(field.type));
  };

  readHeader(names: readonly string[]): void {
    if (this.#names !== undefined) return;
    this.#names = names;
    if (this.type.kind !== "object") return;
    this.#columns = matchColumns(this.type.fields, names);
    const missing = this.type.fields.find(({ required }, index) => required && this.#columns[index] === -1);
    if (missing === undefined) return;
    const known =
      didYouMean(missing.key, names) || ` Its columns are ${names.slice(0, 20).map(quoteForMessage).join(", ")}.`;
    throw new CommandError(`${this.name}, line 1: there is no column "${missing.key}".${known}`, { code: "BAD_INPUT" });
  }

  /** Parses a row of delimited text. An empty cell is null where the type allows that, and else leaves out an optional field. */
  parseCells(cells: readonly string[], line: number): unknown {
    const { type } = this;
    if (type.kind !== "object") {
      const entries = (this.#names ?? []).map((name, index) => [name, new Word(cells[index] ?? "")] as const);
      const keepsEmpty = type.kind === "map" && isFreeText(type.value);
      return this.parse(Object.fromEntries(entries.filter(([, { text }]) => text !== "" || keepsEmpty)), line);
    }
    const item: [string, unknown][] = [];
    for (const [index, { key, type: fieldType, required }] of type.fields.entries()) {
      const column = this.#columns[index] ?? -1;
      const cell = cells[column] ?? "";
      if (cell === "" && column >= 0 && allowsNull(fieldType)) item.push([key, null]);
      else if (cell !== "" || required) item.push([key, this.#parsePart(fieldType, new Word(cell), line, key)]);
    }
    return Object.fromEntries(item);
  }

  refuse(line: number, field: string | undefined, reason: string): CommandError {
    const where = `${this.name}, ${this.unit} ${line}${field === undefined ? "" : `, field "${field}"`}`;
    return new CommandError(`${where}: ${reason}`, { code: "BAD_INPUT" });
  }

  #parsePart(type: ValueType, datum: unknown, line: number, field: string | undefined): unknown {
    try {
      return this.#parser.parse(type, datum);
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      const text = listTexts(error.culprit ?? datum).join(" ");
      const found =
        text === "" ? " It has no value." : containsKind(type, "secret") ? "" : ` It is ${quoteForMessage(text)}.`;
      throw this.refuse(line, field, error.message + found);
    }
  }
}

function allowsNull(type: ValueType): boolean {
  return membersOf(type).some(({ kind }) => kind === "null");
}

/** The index of each field's column, or -1. A name matches exactly, or else in any spelling, as `Order Date` does `orderDate`. */
function matchColumns(fields: readonly FieldType[], names: readonly string[]): number[] {
  const fold = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");
  const keys = fields.map(({ key }) => key);
  return keys.map((key) =>
    names.includes(key)
      ? names.indexOf(key)
      : names.findIndex((name) => fold(name) === fold(key) && !keys.includes(name)),
  );
}

function toCellType(type: ValueType): "number" | "date" | "boolean" | undefined {
  const [only, other] = membersOf(type).filter(({ kind }) => kind !== "null");
  if (other !== undefined) return undefined;
  if (only?.kind === "number" || only?.kind === "integer" || only?.kind === "bigint") return "number";
  return only?.kind === "date" || only?.kind === "boolean" ? only.kind : undefined;
}
