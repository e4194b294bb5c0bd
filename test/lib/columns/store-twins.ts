// Compares the native passes of `store` with their TypeScript twins. It uses no test runner, so that it also runs
// under a sanitizer.
import { deepStrictEqual, ok } from "node:assert";
import fc from "fast-check";
import { UTF8 } from "../../../src/lib/columns/input/codec.js";
import type { TextSource } from "../../../src/lib/columns/input/text-source.js";
import type { RowStyle } from "../../../src/lib/columns/write/cell-writer.js";
import { JsonRecords } from "../../../src/lib/columns/write/json-records.js";
import { Cursor, type StoreLoops } from "../../../src/lib/columns/write/records.js";
import { writeRows } from "../../../src/lib/columns/write/store-records.js";
import { Survey } from "../../../src/lib/columns/write/survey.js";

export const joined = (parts: readonly string[], maxLength: number) =>
  fc.array(fc.constantFrom(...parts), { maxLength, size: "max" }).map((chosen) => chosen.join(""));
export const inTurn = (...choices: string[][]) =>
  fc.tuple(...choices.map((choice) => fc.constantFrom(...choice))).map((chosen) => chosen.join(""));

const text = fc.oneof(
  joined([..."0112359..,-+eE ", "000", "'", "\u2212", "\u00a0"], 6),
  joined([..."ab=@-'\",;|\t\r\n \\/\0é東😀\ufeff\u2003\u3000", "true", "FALSE", "7"], 4),
  inTurn(
    ["2024", "1900", "2000", "0000", "0001", "24"],
    ["-02-29", "-12-31", "-04-31", "-13-01", "/5/6", "-may-01"],
    ["", "", "T00:00:00", "T23:59:59", " 10:30:00", "T24:00:00", "T10:30", " 1:05 pm"],
    ["", "", ".000", ".120", ".5", ".0001", ".1230", "."],
    ["", "", "Z", "Z", "z", "+02:00", "-24:00", " UTC", "GMT+01", "x"],
  ),
  inTurn(["", "Mon, ", "Tuesday "], ["1", "22nd", "3rd"], ["", " ", "-"], ["May", "sept", "Mark"], [" 2024", "24", ""]),
);

/** Any character may be written as an escape. */
const jsonString = fc
  .tuple(text, fc.nat(5))
  .map(([value, style]) =>
    style > 0
      ? JSON.stringify(value)
      : `"${value.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)}"`,
  );
const jsonValue = fc.oneof(
  { arbitrary: jsonString, weight: 6 },
  {
    arbitrary: fc.constantFrom("null", "true", "false", "0", "-0", "1.10", "-2E+3", "20000000000000000001"),
    weight: 2,
  },
  fc.constantFrom(
    "[]",
    "{ }",
    "[1, 2]",
    '{"k" :\n[ "a b", {"k":null,"k":"\\ud800"} ]}',
    "[".repeat(101) + "]".repeat(101),
  ),
);
const keys = ['"a"', '"b"', '"\\u00e9"', '"q\\""', '""'];
const record = (width: number) =>
  fc
    .tuple(fc.shuffledSubarray(keys.slice(0, width)), fc.array(jsonValue, { minLength: 5, maxLength: 5 }), fc.boolean())
    .map(([names, values, isSpaced]) => {
      const members = names.map((name, index) => `${name}${isSpaced ? " : " : ":"}${values[index]}`);
      return `{${members.join(isSpaced ? " ,\r\n" : ",")}}`;
    });
const validJson = fc
  .tuple(
    fc.constantFrom(1, 2, 5).chain((width) => fc.array(record(width), { maxLength: 12, size: "max" })),
    fc.boolean(),
  )
  .map(([records, isArray]) => Buffer.from(isArray ? `[${records.join(",\n")}]` : records.join("\n")));
const faults = [
  ...'"\\{}[],:0.-e\n\x01\x80\xc0\xff',
  "",
  "\\ud800",
  "\\udc00",
  "\\u12",
  "\xed\xa0\x80",
  '"a":1,',
  "nul",
];
const json = fc.oneof(
  validJson,
  fc
    .tuple(validJson, fc.nat(), fc.constantFrom(...faults), fc.constantFrom(0, 1, Infinity))
    .map(([bytes, seed, fault, cut]) => {
      const at = seed % (bytes.length + 1);
      return Buffer.concat([bytes.subarray(0, at), Buffer.from(fault, "latin1"), bytes.subarray(at + cut)]);
    }),
);
const rowStyle = fc.record({
  separator: fc.constantFrom("\t", "\t", "\t", ",", ",", ";", " ", "||", ".", "e", "§"),
  guardsFormulas: fc.boolean(),
  marksNulls: fc.boolean(),
});

async function storeWith(loops: StoreLoops | undefined, bytes: Buffer, chunkSize: number, style: RowStyle) {
  const source = {
    name: "input",
    encoding: { name: "utf-8", codec: UTF8 },
    bytes: { size: bytes.length },
    reportProgress: () => undefined,
    async *read() {
      for (let at = 0; at < bytes.length; at += chunkSize) yield bytes.subarray(at, at + chunkSize);
    },
  };
  try {
    const records = new JsonRecords(source as unknown as TextSource);
    const survey = await new Survey(loops).read(records);
    let rows = "";
    for await (const block of writeRows(records, survey, style, "")) rows += block.toString();
    return { rows, columns: survey.columns };
  } catch (error) {
    return { fault: String(error) };
  }
}

export async function checkStoreTwins(addon: StoreLoops, seed: number, numRuns: number): Promise<void> {
  // Each buffer gets an allocation of its own, so that a sanitizer sees a step past its end.
  const exactly = (bytes: Buffer) => Buffer.from(new Uint8Array(bytes).buffer);
  let nativeRows = 0;
  const input = fc.tuple(json, fc.constantFrom(7, 100, 1e6), rowStyle, fc.constantFrom(20, 300, 5000));
  await fc.assert(
    fc.asyncProperty(input, async ([bytes, chunkSize, style, room]) => {
      const loops: StoreLoops = {
        ...addon,
        surveyJson: (known, json, ...rest) => addon.surveyJson(known, exactly(json), ...rest),
        writeJsonRows(known, json, cursor, out, ...rest) {
          const small = exactly(out.subarray(0, cursor[Cursor.written]! + room));
          addon.writeJsonRows(known, exactly(json), cursor, small, ...rest);
          small.copy(out);
          nativeRows += cursor[Cursor.records]!;
        },
      };
      deepStrictEqual(
        await storeWith(loops, bytes, chunkSize, style),
        await storeWith(undefined, bytes, chunkSize, style),
      );
    }),
    { seed, numRuns },
  );
  ok(nativeRows > numRuns, `The native loop wrote only ${nativeRows} rows.`);
}
