import { readFileSync } from "node:fs";
import { CommandError, displayWidth, formatDelimitedRow, openInput, UsageError, writeFileAtomically } from "mytool";
import type { Context, FilePath, Progress } from "mytool";
import { read } from "mytool/columns";
import { gamma } from "mytool/datasets";
import { exploreFolder } from "mytool/sync";

const VALUES = {
  nothing: () => undefined,
  text: () => "é\n",
  promise: async () => 0,
  special: () => ({
    big: 10n ** 20n,
    infinite: -Infinity,
    map: new Map([["a", 1]]),
    set: new Set([1]),
    floats: Float32Array.of(0.5),
    day: new Date(0),
    time: new Date(1500),
    custom: { toJSON: () => "custom" },
  }),
  *rows() {
    yield { id: 1, note: "=1+1" };
    yield { id: 2, note: 'a,"b"' };
  },
  async *chunks() {
    yield Buffer.from("ab");
    yield Buffer.from("c");
  },
  headed: () => Object.assign([], { columns: ["b", "a"] }),
};

/** Returns a value. @param shape - Which. @command results give */
export const give = (shape: keyof typeof VALUES): unknown => VALUES[shape]();

class OutOfStock extends CommandError {
  override readonly name = "OutOfStock";
  override readonly exitCode = 3;
}

/** Fails. @param how - In which way. @command results fail */
export function fail(how: "plain" | "coded" | "usage" | "subclass" | "partly" | "bug", context: Pick<Context, "fail">) {
  if (how === "plain") throw new CommandError("It failed.");
  if (how === "coded") throw new CommandError("It is empty.", { code: "EMPTY", cause: new Error("why") });
  if (how === "usage") throw new UsageError("Not like that.");
  if (how === "subclass") throw new OutOfStock("None is left.", { code: "OUT_OF_STOCK" });
  if (how === "bug") throw new TypeError("A bug.");
  context.fail("One was bad.");
  return { good: 1 };
}

/** Counts bytes. @param file - The file, or - for standard input. @command results count */
export async function count(file: FilePath, context: Context) {
  let done = 0;
  for await (const chunk of openInput(file, context)) {
    context.signal.throwIfAborted();
    const progress: Progress = { label: file, done: (done += chunk.length), total: 100, unit: "bytes" };
    context.progress(progress);
  }
  context.log("Counted.");
  context.warn("Roughly.");
  console.log("This goes to stderr.");
  return done;
}

/** Asks two questions. @param strict - Gives no unattended answer. @command results ask */
export async function ask(context: Context, strict = false) {
  return [await context.confirm("Salt?", { unattended: false }), strict && (await context.confirm("Pepper?"))];
}

/** Calls the helpers and the libraries. @command results helpers */
export async function helpers() {
  const lines = [formatDelimitedRow(["name", "n"]), formatDelimitedRow(["a,b", 2], { separator: ",", rawCells: true })];
  await writeFileAtomically("made.csv", "name,n\npen,2\nink,3\n", { mode: 0o600, flush: false });
  const rows = [];
  for await (const row of read("made.csv")) rows.push(row);
  return {
    lines,
    rows,
    width: displayWidth("日本a"),
    size: readFileSync("made.csv").length,
    found: await exploreFolder(".", { pattern: "^made", recursive: false }),
    drawn: [...gamma(2, 1, 2, { seed: 1 })],
  };
}
