// A program written against the declarations of 0.1.0. It calls, implements and extends them, and is only compiled.
import { command, CommandError, displayWidth, formatDelimitedRow, openInput, topic, UsageError } from "mytool";
import { writeFileAtomically, type CommandOptions, type Context, type Display, type ParameterOptions } from "mytool";
import type { ByteSize, FilePath, FolderPath, Integer, Progress, Secret } from "mytool";
import * as bench from "mytool/bench";
import * as columns from "mytool/columns";
import * as datasets from "mytool/datasets";
import { oclifCommand } from "mytool/oclif";
import * as sync from "mytool/sync";
import { runCommand, type RunResult } from "mytool/testing";

class FakeContext implements Context {
  readonly signal = new AbortController().signal;
  readonly stdin = process.stdin;
  log(_message: string): void {}
  warn(_message: string): void {}
  fail(_message: string): void {}
  progress(_progress: Progress): void {}
  async confirm(_question: string, options?: { unattended?: boolean }): Promise<boolean> {
    return options?.unattended ?? false;
  }
}

const context: Context = new FakeContext();
const display: Display = { isTerminal: false, width: 80, table: (rows) => `${rows.length}`, bytes: String };
const plain: [Integer, ByteSize, FilePath, FolderPath, Secret] = [1, 2, "a", "b", "c"];

class OutOfStock extends CommandError {
  override readonly name = "OutOfStock";
  override readonly code = "OUT_OF_STOCK";
  override readonly exitCode = 3;
}

class BadCity extends UsageError {
  constructor(city: string) {
    super(city, { code: "BAD_CITY", cause: new OutOfStock("none", { code: "X", cause: 1 }) });
  }
}

const parameter: ParameterOptions = {
  parse: (text) => text.length,
  validate: async (value: number) => value > 0 || "too small",
  complete: (prefix) => [prefix],
};
const options: CommandOptions = {
  style: "argparse",
  destructive: { unless: "dryRun" },
  parameters: { city: parameter },
  present: (result: string[], { table, bytes, width }, flags: { plot?: boolean }) => [table([result]), bytes(width), flags],
};

@topic("parcel")
class Parcels {
  @command(options)
  quote(city: string) {
    return city;
  }

  @command()
  static list() {}
}

class CountingReader extends columns.TextFileColumns {
  override async open(): Promise<this> {
    return super.open();
  }

  override async *batches(): AsyncGenerator<columns.Row[], void, undefined> {
    yield* super.batches();
  }
}

class QuietBench extends bench.Bench {
  static override simd(): bench.SimdReport {
    return { ...super.simd(), threads: 1 };
  }
}

class Price extends bench.WeightedDouble {}
class Quote extends oclifCommand("parcel:quote", import.meta.url) {}

export async function callEverything(floats: Float32Array): Promise<unknown[]> {
  command({ writes: true })(callEverything);
  await parameter.complete?.("a");
  parameter.parse?.("a");
  await context.confirm("Sure?", { unattended: true });
  await writeFileAtomically("a", "text", { mode: 0o600, flush: true });
  await writeFileAtomically(Buffer.from("a"), async (file) => void (await file.write("text")));
  for await (const chunk of openInput("-", context)) chunk satisfies Uint8Array;
  displayWidth(formatDelimitedRow([1, "a"], { separator: ";", rawCells: true })) satisfies number;

  const result: RunResult<number> = await runCommand<number>(["a"], { file: "a.ts", answers: { a: 1 }, confirm: [true] });
  result.value satisfies number | undefined;

  [...datasets.gamma(2, 1, 3, { seed: 1 })] satisfies number[];
  [...datasets.rand([2]), ...datasets.randn()] satisfies datasets.Sample[];
  [...datasets.durationSelling({ weekPattern: [1, 1, 1, 1, 1, 0, 0] })] satisfies datasets.Parcel[];

  const onError = (error: CommandError): void => void error.code.length;
  (await sync.exploreFolder(".", { pattern: /a/, onError }, context)) satisfies string[];
  for await (const path of sync.iterateFolder()) path satisfies string;
  (await sync.cleanFiles(".", { op: "CR", onError })) satisfies string[];
  (await sync.removeFolder("a", { dryRun: true })) satisfies sync.RemovedPath[];
  (await sync.hasBeenUpdated("a", "b")).updated satisfies boolean;
  await sync.synchronizeFolder("a", "b", {
    filter: (path) => path.endsWith(".txt"),
    operations: ({ action, path, reason, bytes, source, destination }) =>
      action === "copy" && bytes > [path, reason, source, destination].join().length,
  });

  const reader = await new CountingReader("a.csv", { regex: { a: /a/ }, filter: (row) => row.a !== null }).open();
  for await (const row of reader) row satisfies columns.Row;
  columns.read("a.csv", { where: ["a>1"] }).columns satisfies readonly string[];
  (await columns.sniff("a.csv", { forceSep: ";" })).separator satisfies string | null;
  (await columns.table("a.csv", { format: "markdown" })) satisfies string;
  for await (const chunk of (await columns.sort("a.csv", { key: ["a"], maxMemory: 1e8 })) ?? []) chunk satisfies Uint8Array;
  await columns.merge(["a.csv", "b.csv"], { key: ["a"], output: "c.csv" });
  await columns.store([{ a: 1 }], { format: "csv" }, context);

  bench.measureTime(() => 1, { repeat: 2, divByNumber: true }).median satisfies number;
  (await bench.measureTime(async () => 1)).average satisfies number;
  bench.measureScenario("A", floats, bench.dot(floats, floats, "scalar") + bench.sum(floats, "double")).count satisfies number;
  for (const row of await QuietBench.dot({ size: 8 }, context)) if (row.kind === "measured") row.ratio satisfies number;
  new Price(1, 2).add(new bench.WeightedDouble(3)).value satisfies number;
  new bench.WeightedFloat(1).multiply(2).weight satisfies number;

  return [display, plain, new BadCity("Lyon"), Parcels, Quote];
}
