import { Readable } from "node:stream";
import { expect, it } from "vitest";
import { readTextRows } from "../../../src/lib/columns/read/read-text-rows.js";

async function readAll(bytes: Buffer, expected?: Parameters<typeof readTextRows>[3]) {
  const [batches, warnings] = [[] as unknown[], [] as string[]];
  for await (const batch of readTextRows(
    Readable.from([bytes]),
    "the pipe",
    (message) => warnings.push(message),
    expected,
  ))
    batches.push(batch);
  return { batches, warnings };
}

it("gives the text of each cell, and the line of each row", async () => {
  expect(await readAll(Buffer.from('\ufeff1;2\n007;"a\nb"\n\nNA\n', "utf16le"))).toEqual({
    batches: [{ names: ["1", "2"], rows: [["007", "a\nb"], ["NA"]], lines: [2, 5] }],
    warnings: [expect.stringContaining("the pipe, line 5")],
  });
});

it("gives the names of a header with no rows, and nothing for no bytes", async () => {
  expect((await readAll(Buffer.from("a,b\n"))).batches).toEqual([{ names: ["a", "b"], rows: [], lines: [] }]);
  expect((await readAll(Buffer.alloc(0))).batches).toEqual([]);
});

const expectSale = (names: readonly string[]) =>
  names.includes("amount") ? (["number", "date", "boolean", undefined] as const) : undefined;

it("respells the columns whose kinds are expected, under title lines too", async () => {
  const text = "Sales\n\namount;day;paid;code\n1.234;25.05.2024;TRUE;1,5\n2,50;NA;yes;NA\nmany;04.05.2024;;x\n";
  const rows = [
    ["1234", "2024-05-25", "true", "1,5"],
    ["2.50", "", "yes", "NA"],
    ["many", "2024-05-04", "", "x"],
  ];
  expect(await readAll(Buffer.from(text), expectSale)).toMatchObject({
    batches: [{ rows, lines: [4, 5, 6] }],
    warnings: [expect.stringContaining("starts at line 3")],
  });
});

it("leaves plain and ambiguous cells as they are, and the first row as the header if no other is better", async () => {
  const plain = await readAll(Buffer.from("amount,day\n+1.50E3,2024-05-25T10:30:00+02:00\n"), expectSale);
  expect(plain).toMatchObject({ batches: [{ rows: [["+1.50E3", "2024-05-25T10:30:00+02:00"]] }], warnings: [] });
  expect(await readAll(Buffer.from("amount,day\n1,04/05/2024\n"), expectSale)).toMatchObject({
    batches: [{ rows: [["1", "04/05/2024"]] }],
    warnings: [expect.stringContaining("ambiguous")],
  });
  const lacking = await readAll(Buffer.from("Sales,,\n,,\na,b,c\n1,2,3\n"), expectSale);
  expect(lacking).toMatchObject({ batches: [{ names: ["Sales", "c1", "c2"] }], warnings: [] });
});
