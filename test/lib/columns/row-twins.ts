// Compares the native loops over cells with their TypeScript twins. Like twins.ts, it also runs under a sanitizer.
import { deepStrictEqual, ok } from "node:assert";
import fc from "fast-check";
import type { RowFormat } from "../../../src/framework/api/formatted-rows.js";
import { formatDelimitedRow } from "../../../src/framework/runtime/render/delimited.js";
import { toJson } from "../../../src/framework/util/cells.js";
import type { Addon } from "../../../src/lib/columns/addon.js";
import { silentContext } from "../../../src/lib/columns/messages.js";
import type { ColumnType, TextFileColumnsOptions } from "../../../src/lib/columns/options.js";
import { KeyBuilder } from "../../../src/lib/columns/order/keys.js";
import { CellCopier } from "../../../src/lib/columns/read/copy-cells.js";
import { formatRows } from "../../../src/lib/columns/read/format-rows.js";
import { readBatches } from "../../../src/lib/columns/scan/read-batches.js";
import { openTable, type Table } from "../../../src/lib/columns/sniff/open-table.js";

const joined = (parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((texts) => texts.join(""));
const oneOf = (...texts: string[]) => fc.constantFrom(...texts);
const digits = (maxLength: number) =>
  fc.string({ unit: oneOf(..."00123456789"), minLength: 1, maxLength, size: "max" });
const between = (min: number, max: number) => fc.integer({ min, max }).map((n) => String(n).padStart(2, "0"));

const number = fc.oneof(
  joined([oneOf("", "-"), digits(18)]),
  joined([
    oneOf("", "-", "+"),
    digits(4),
    oneOf(".", ".", ","),
    digits(16),
    oneOf("", "", "e-7", "E+18", "e3", "e300", "e"),
  ]),
  fc.double({ min: 0, max: 1 }).map((value) => String(Math.abs(Math.sin(value * 1e9 + 1)) * 100)),
  fc
    .tuple(fc.nat(), fc.integer({ min: -20, max: 20 }), fc.constantFrom(16, 17))
    .map(([seed, power, length]) => (Math.sin(seed + 1) * 10 ** power).toPrecision(length)),
  oneOf("0", "-0", "-0.0", "0.0000001", "9007199254740991", "9007199254740992", "NA", "n/a", "-", "(5)", "inf", "12E3"),
);
const date = joined([
  fc.oneof(
    joined([oneOf("2024", "1900", "1969", "0001", "9999"), oneOf("-"), between(0, 13), oneOf("-"), between(0, 32)]),
    joined([oneOf("2/", "02/", "31/", "13."), oneOf("2/", "29/", "12."), oneOf("2024", "2023", "24")]),
    oneOf("2024/2/29", "2024-1-1", "NULL"),
  ),
  oneOf("", "", "T00:00", " 23:59:59", " 9:30", "T24:00:00", " 10:30:00.5", "T10:30:00.123000", "T10:30:00.1234"),
  oneOf("", "", "Z", "+02:00", "-0930", "+01", "+01:", " PM"),
]);
const text = fc
  .array(oneOf(...'a "\\,;\t\n\r\x01\x0b=+-@1.é€🙂\u00a0\u2003', "a longer run of plain text", "\ufffd"), {
    maxLength: 5,
  })
  .map((parts) => parts.join(""));
const CELLS = { integer: number, decimal: number, date, text, boolean: oneOf("true", "FALSE", "None", "yes") };

const file = fc
  .record({
    types: fc.array(fc.constantFrom<ColumnType>("integer", "decimal", "date", "text", "text", "boolean"), {
      minLength: 1,
      maxLength: 4,
    }),
    forceSep: oneOf(",", ";", "\t"),
    lineEnd: oneOf("\n", "\r\n", "\r"),
  })
  .chain(({ types, forceSep, lineEnd }) => {
    const spell = (cell: string, style: number) =>
      style === 0
        ? ""
        : style === 1
          ? ` ${cell} `
          : style < 6 || /[\r\n]/.test(cell)
            ? `"${cell.replaceAll('"', '""')}"`
            : cell;
    const cells = types.map((type) => fc.tuple(CELLS[type], fc.nat(11)).map(([cell, style]) => spell(cell, style)));
    const row = fc.tuple(fc.tuple(...cells), oneOf("", "", "", forceSep, `${forceSep}x`));
    return fc.record({
      lines: fc.array(
        row.map(([row, end]) => row.join(forceSep) + end + lineEnd),
        { minLength: 1, maxLength: 30, size: "max" },
      ),
      encoding: oneOf("utf8", "utf8", "utf8", "latin1"),
      options: fc.record({
        forceSep: fc.constant(forceSep),
        fields: fc.constant(types.map((_, index) => `c${index}`)),
        types: fc.constant(Object.fromEntries(types.map((type, index) => [`c${index}`, type]))),
        decimal: fc.constantFrom("point" as const, "point" as const, "comma" as const),
        dateOrder: fc.constantFrom("dmy" as const, "mdy" as const),
        null: fc.constantFrom(undefined, undefined, ["NA"], ["0"]),
        stripSpace: fc.boolean(),
      }),
    });
  });

async function open(bytes: Buffer, options: TextFileColumnsOptions): Promise<Table> {
  const stdin = (async function* () {
    yield bytes;
  })();
  const fixed = { forceNoheader: true, skipLines: 0, quote: "double", encoding: "utf-8", errors: "replace" } as const;
  return openTable(
    "-",
    { ...options, ...fixed, fields: undefined, types: { "*": "text" }, keepTextWhenBadType: true },
    {
      ...silentContext(),
      stdin,
    },
  ).then((table) => ({
    ...table,
    // The types are set here, since random rows may have fewer columns than they were made for.
    columns: table.columns.map((column) => {
      const type = options.types?.[column.name] ?? "text";
      return { ...column, type, isImposed: type === "integer" && options.stripSpace === true };
    }),
  }));
}

async function collect(blocks: AsyncIterable<Buffer>): Promise<string> {
  let all = "";
  for await (const block of blocks) all += block.toString("latin1");
  return all;
}

function describeFormat(name: RowFormat["name"], rawCells: boolean): RowFormat {
  const dialect = { separator: name === "tsv" ? "\t" : ",", rawCells };
  return {
    name,
    rawCells,
    formatRow: (row) => {
      const cells = Object.entries(row).sort(([a], [b]) => Number(a.slice(1)) - Number(b.slice(1)));
      return `${
        name === "ndjson"
          ? toJson(row)
          : formatDelimitedRow(
              cells.map(([, cell]) => cell),
              dialect,
            )
      }\n`;
    },
  };
}

/** Gives the addon a batch's bytes in an allocation of their own size, and counts the records that it writes. */
function watch(addon: Addon, taken: { formatted: number; copied: number; keys: number }): Addon {
  const trim = (bytes: Buffer, records: Int32Array, last: number) =>
    Buffer.from(new Uint8Array(bytes.subarray(0, records[(last + 1) * 4])).buffer);
  return {
    ...addon,
    formatRecords(bytes, records, cells, chosen, out, cursor, ...rest) {
      taken.formatted -= cursor[0]!;
      addon.formatRecords(trim(bytes, records, Math.max(...chosen)), records, cells, chosen, out, cursor, ...rest);
      taken.formatted += cursor[0]!;
    },
    copyCells(bytes, records, cells, chosen, out, cursor, ...rest) {
      taken.copied -= cursor[0]!;
      addon.copyCells(trim(bytes, records, Math.max(...chosen)), records, cells, chosen, out, cursor, ...rest);
      taken.copied += cursor[0]!;
    },
    writeKeys(bytes, records, cells, from, count, ...rest) {
      const next = addon.writeKeys(trim(bytes, records, count - 1), records, cells, from, count, ...rest);
      taken.keys += next - from;
      return next;
    },
  };
}

export async function checkRowTwins(native: Addon, seed: number, numRuns: number): Promise<void> {
  const taken = { formatted: 0, copied: 0, keys: 0 };
  const addon = watch(native, taken);
  const format = fc.tuple(fc.constantFrom<RowFormat["name"]>("ndjson", "csv", "tsv"), fc.boolean());
  const picks = fc.array(fc.nat(3), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(file, format, picks, async ({ lines, encoding, options }, [name, flag], picked) => {
      const bytes = Buffer.from(lines.join(""), encoding as BufferEncoding);
      const runAll = async (loops: Addon | null): Promise<unknown[]> => {
        const [first, second, third] = [
          await open(bytes, options),
          await open(bytes, options),
          await open(bytes, options),
        ];
        const names = first.columns.map((column) => column.name);
        if (names.length === 0) return [];
        const indexes = picked.map((index) => index % names.length);
        const copier = new CellCopier(second, { indexes, keepsExtraCells: flag }, loops);
        const results = [
          await collect(formatRows(first, names, describeFormat(name, flag), loops)),
          await collect(copier.writeRecords()),
        ];
        const keys = indexes.map((index) => ({ name: names[index]!, isDescending: flag }));
        const builder = new KeyBuilder(keys, third.columns, undefined, loops);
        for await (const batch of readBatches(third.body, { peek: false })) {
          builder.build(batch);
          const starts = builder.starts.subarray(0, batch.count + 1);
          results.push(starts.join(), builder.bytes.toString("hex", 0, starts.at(-1)));
        }
        return results;
      };
      deepStrictEqual(await runAll(addon), await runAll(null));
    }),
    { seed, numRuns },
  );
  for (const [loop, count] of Object.entries(taken)) ok(count > 10, `The native loop ${loop} only ${count} records.`);
}
