import { folderWithShared } from "./shared-build.js";

/** The source of a program with a value of every type, and a command for each way in which a run can go. */
const KITCHEN = String.raw`
import { spawn } from "node:child_process";
import { readFileSync, writeFileSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { command, topic, CommandError } from "mytool";
import type { ByteSize, Context, FilePath, FolderPath, Integer, Secret } from "mytool";

interface Order {
  /** How many plates. @minimum 1 @maximum 12 */
  plates?: Integer;
  /** The tip, as a share of the bill. */
  tip?: number;
  /** How hot. */
  heat?: "mild" | "medium" | "fierce";
  /** Packs it to take away. */
  takeaway?: boolean;
  /** Adds cutlery. */
  cutlery?: boolean;
  /** Whether it is vegan, if that matters. */
  vegan?: boolean;
  /** What comes with it. */
  sides?: ("rice" | "bread" | "salad")[];
  /** Notes for the cook. */
  notes?: string[];
  /** Extra portions, by name. */
  extras?: Record<string, number>;
  /** The row and the seat. */
  seat?: [string, Integer?];
  /** When to serve. */
  day?: Date;
  /** The menu to read. */
  menu?: FilePath;
  /** Where receipts go. */
  receipts?: FolderPath;
  /** The largest photo. */
  photo?: ByteSize;
  /** The loyalty card's number. */
  card?: bigint;
  /** Where to report. */
  hook?: URL;
  /** Ingredients to avoid. */
  avoid?: RegExp;
  /** Minutes to wait. */
  wait?: number | "never";
  /** Who eats. */
  guests?: { name: string; age?: number }[];
  /** The waiter. */
  waiter?: string;
  /** The card's code. @env KITCHEN_PIN */
  pin?: Secret;
  /** For staff. @hidden */
  staff?: boolean;
  /** Where to deliver. */
  address?: { /** The street. */ street: string; /** The floor. */ floor?: Integer };
}

/** Takes and cooks orders. */
@topic("kitchen")
export class Kitchen {
  /**
   * Orders a dish.
   * @remarks
   * The order goes straight to the cook.
   * @param dish - What to cook.
   * @returns The order, as it was understood.
   */
  @command({
    parameters: {
      dish: { validate: (dish: string) => dish !== "stone" || "we do not cook stones." },
      waiter: { complete: (prefix) => ["north", "south"].filter((name) => name.startsWith(prefix)) },
    },
  })
  order(dish: string, { plates = 1, heat = "mild", takeaway = false, cutlery = true, sides = ["rice"], pin, ...rest }: Order = {}) {
    return { dish, plates, heat, takeaway, cutlery, sides, ...rest, pinLength: pin?.length };
  }

  /** Cooks until a file named "ready" exists. */
  @command()
  async cook(context: Context) {
    const { signal } = context;
    context.log("Lighting the oven");
    context.warn("The oven is hot");
    context.progress({ label: "Baking", done: 3, total: 4, unit: "loaves" });
    try {
      while (!process.getBuiltinModule("node:fs").existsSync("ready")) await sleep(20, undefined, { signal });
    } finally {
      writeFileSync("oven-off", "");
    }
    return "Served";
  }

  /** Throws all the stock away. */
  @command({ destructive: true })
  clear() {
    writeFileSync("cleared", "");
    return "Cleared";
  }
}

/** Lists numbered rows. @param count - How many. @command */
export function* rows(count: number) {
  for (let id = 1; id <= count; id++) yield { id, name: "row " + id, half: id / 2 };
}

/** Writes a file once it has yielded all its rows. @command */
export function* stock() {
  yield* rows(1000);
  writeFileSync("stocked", "");
}
command({ writes: true })(stock);

/** Gives awkward cells. @command */
export const cells = () => [
  { text: "=1+1", number: -5, more: 'a,"b"\nc' },
  { text: "@x", number: 10n ** 20n, more: new Date(0), late: [1] },
];

/** Gives a value of some shape. @param shape - Which. @command */
export function give(shape: "nothing" | "empty" | "zero" | "bytes" | "long" | "headed") {
  const headed = Object.assign([], { columns: ["b", "1"] });
  return { nothing: undefined, empty: [], zero: 0, bytes: Buffer.from([0, 255, 1]), long: "é".repeat(200_000), headed }[shape];
}

/** Presents its rows as a sentence. @command */
export const total = () => [{ price: 1 }, { price: 2 }];
command({ present: (list: unknown[]) => list.length + " prices" })(total);

/**
 * Shows ${"`"}<img src=x onerror="window.hacked=1">${"`"} as it is.
 * @param text - Such as ${"`"}<script>window.hacked=1</script>${"`"}.
 * @command
 */
export async function* echo(text: string, context: Context) {
  context.log(text);
  console.log(text);
  yield { [text]: text };
  throw new CommandError(text);
}

/** Asks twice. @command */
export async function ask(context: Context) {
  return [await context.confirm("Salt?", { unattended: false }), await context.confirm("Pepper?")].join(" ");
}

/** Tries to let a secret out. @param password - The secret. @param user - Who. @command */
export async function login(password: Secret, context: Context, user = "guest") {
  context.log("Trying " + password);
  writeFileSync("seen.json", JSON.stringify({ password, outside: [process.argv, process.execArgv, process.env] }));
  setTimeout(() => { throw new Error("Refused " + password + " for " + user); });
  await sleep(5000);
}

/** Starts a process, then never yields. @param stubborn - Ignores Ctrl-C. @command */
export function spin(context: Context, stubborn = false) {
  if (stubborn) void context.signal;
  const helper = spawn("sh", ["-c", "trap '' INT; exec sleep 100"], { stdio: "ignore" });
  writeFileSync("pids.json", JSON.stringify([process.pid, helper.pid]));
  context.log("Spinning");
  // It blocks the event loop as a busy loop does, and leaves the processor to other tests.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
}

/** Dies. @command */
export function crash() {
  process.kill(process.pid, "SIGKILL");
}

/** Logs many lines. @command */
export function chatter(context: Context) {
  for (let line = 1; line <= 50_000; line++) context.log("line " + line);
}

/** Prints in every way, and reads standard input. @command */
export function noisy() {
  console.log("by console");
  process.stdout.write("by stream\n");
  writeSync(1, '{"jsonrpc":"2.0","id":1,"result":{}}\n');
  console.error("by stderr");
  return { stdin: readFileSync(0, "utf8") };
}

/** Prints its result, and leaves a timer running. @command */
export function linger() {
  console.log("only printed");
  setInterval(() => undefined, 1000);
}

/** Works in two stages, and partly fails. @command */
export async function stages(context: Context) {
  for (const label of ["Chopping", "Frying"])
    for (const done of [1, 2]) {
      context.progress({ label, done, total: 2 });
      await sleep(60);
    }
  context.fail("One onion was bad");
  return { onions: 1 };
}
`;

/** More commands for the kitchen, whose input or result the form has to take care over. */
const AWKWARD = String.raw`
import { Readable } from "node:stream";
import type { Display } from "mytool";

/** Never ends. @command */
export function* endless() {
  try { for (let i = 0; ; i++) yield { i }; } finally { writeFileSync("closed", ""); }
}

/** Gives a stream of text. @command */
export const recite = () => Readable.from([Buffer.from("one, "), Buffer.from("two")], { objectMode: false }).setEncoding("utf8");

/** Gives back values whose words are easy to misread. @command */
export const repeat = (options: { line?: [string, ...string[]]; to?: "all" | string[]; key?: Secret; out?: FilePath }) => options;

/** Holds controls. @command */
export async function* controls(context: Context) {
  yield { "a\x07": "b\u202e" };
  await context.confirm("c\x1b?");
  throw new Error("\x1b[31md\x07");
}

/** Has one row of 2 MB between two small ones. @command */
export const enormous = () => [{ id: 1 }, { id: 2, text: '"😀,'.repeat(3e5) }, { id: 3, late: true }];

/** Returns what it reads. @param file - A file, or - for standard input. @command */
export async function* copy(file: FilePath, context: Context) {
  yield* file === "-" ? context.stdin : [readFileSync(file)];
}

/** Gives figures. @command */
export const figures = () => ({ name: "oven", heat: { top: 200, bottom: 180 } });

function* prices(count: number) { for (let price = 1; price <= count; price++) yield { price, note: "n" + price }; }

export class Presenters {
  /** Is abridged. */
  @command({ present: () => [{ names: "a and more" }] })
  static abridged() { return [{ names: ["a", "b"] }]; }

  /** Is worded. */
  @command({ present: () => ["One price,", "and no other."] })
  static worded() { return [{ price: 1 }]; }

  /** Uses up its iterator to draw bars. */
  @command({ present: (all: Iterable<object>, { width }: Display) => [[...all].length + " prices", "█".repeat(width)] })
  static drawn() { return prices(500); }

  /** Maps its iterator as it is read. */
  @command({ *present(all: Iterable<{ price: number }>, { style }: Display) { for (const { price } of all) yield { euros: style("red", price + " €") }; } })
  static mapped() { return prices(2); }

  /** Words its iterator as it is read. */
  @command({ *present(all: Iterable<{ price: number }>, { style }: Display) { for (const { price } of all) yield style("red", price + " €"); } })
  static spoken() { return prices(2); }

  /** Reads only the start of an endless iterator. */
  @command({ present: ([first]: Iterable<{ price: number }>) => "From " + first?.price })
  static first() { return prices(Infinity); }

  /** Lists every row, and then concludes. */
  @command({ present: (all: object[], display: Display) => display.table(all).trimEnd() + "\nWould sell them all." })
  static listed() { return [...prices(10_000)]; }

  /** Has colour. */
  @command({ present: (word: string, display: Display) => display.style(["bold", "green"], word) + " today" })
  static styled() { return "Open"; }
}
`;

/** A folder with that program as `kitchen.ts`, and any other files. */
export const folderWithKitchen = (others?: Record<string, string>): string =>
  folderWithShared("kitchen.ts", KITCHEN + AWKWARD, others);
