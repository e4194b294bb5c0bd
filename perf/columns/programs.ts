// The small programs that are timed as whole processes. Each takes its words after the script.
const script = (code: string, ...words: string[]): string[] => [
  process.execPath,
  "--input-type=module",
  "--eval",
  code,
  ...words,
];

/** Both readers must touch every row, and fail unless they saw them all with the right types. */
const TALLY = `
  const [file, expected] = process.argv.slice(1);
  let count = 0;
  const tally = (row) => {
    if (typeof row.id === "number" && typeof row.amount === "number" && row.day instanceof Date && row.note !== "") count++;
  };
  process.on("exit", () => { if (count !== Number(expected)) { console.error(count + " rows"); process.exitCode = 1; } });`;

export const readByBatch = (file: string, rows: number): string[] =>
  script(
    `import { TextFileColumns } from "mytool/columns"; ${TALLY}
    for await (const rows of new TextFileColumns(file).batches()) for (const row of rows) tally(row);`,
    file,
    String(rows),
  );

export const readByRow = (file: string, rows: number): string[] =>
  script(
    `import { TextFileColumns } from "mytool/columns"; ${TALLY}
    for await (const row of new TextFileColumns(file)) tally(row);`,
    file,
    String(rows),
  );

/** uDSV at its fastest: streamed, with a callback, keeping no row. */
export const readWithUdsv = (file: string, rows: number): string[] =>
  script(
    `import { createReadStream } from "node:fs"; import { inferSchema, initParser } from "udsv"; ${TALLY}
    let parser;
    for await (const text of createReadStream(file, "utf8")) {
      parser ??= initParser(inferSchema(text));
      parser.chunk(text, parser.typedObjs, tally);
    }
    parser.end();`,
    file,
    String(rows),
  );

export const runInDuckDb = (sql: string): string[] =>
  script(
    `import { DuckDBInstance } from "@duckdb/node-api";
    await (await (await DuckDBInstance.create()).connect()).run(process.argv[1]);`,
    sql,
  );
