// The time from saving a file to its command's result, beside tsx running a commander program after the same edit.
import { spawn } from "node:child_process";
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { median, MYTOOL, race, report, scratchFolder, type Comparison, type Contender } from "../measure.js";

const ROUNDS = Number(process.argv[2] ?? 9);
/** Where V8's compiled code for the type checker is kept. */
const COMPILER_CACHE = resolve("node_modules/.cache/mytool");
const scratch = scratchFolder();
// tsx keeps its cache in the temporary folder.
Object.assign(process.env, { XDG_CACHE_HOME: join(scratch, "cache"), TMPDIR: join(scratch, "tmp") });

interface Edit {
  /** Goes into the function's body. */
  readonly rate: number;
  /** Goes into its signature. */
  readonly boxes: number;
}

const writeFunction = ({ rate, boxes }: Edit): string => `
export function quote(city: string, boxes = ${boxes}, speed: "standard" | "express" = "standard") {
  return { city, file: basename(city), price: boxes * ${rate} * (speed === "express" ? 2 : 1) };
}`;

const SOURCES = {
  mytool: (edit: Edit): string => `import { basename } from "node:path";
/**
 * Quotes a delivery.
 *
 * @param city - Where the parcel goes.
 * @param boxes - How many boxes.
 * @param speed - How fast it travels.
 * @command
 */${writeFunction(edit)}`,
  commander: (edit: Edit): string => `import { basename } from "node:path";
import { Option, program } from "commander";
${writeFunction(edit)}
program
  .command("quote <city>")
  .option("--boxes <count>", "How many boxes.", Number)
  .addOption(new Option("--speed <speed>", "How fast it travels.").choices(["standard", "express"]))
  .action((city, { boxes, speed }) => console.log(quote(city, boxes, speed)));
program.parse();`,
};

for (const folder of ["tmp", "src", "node_modules"]) mkdirSync(join(scratch, folder));
symlinkSync(resolve("node_modules/commander"), join(scratch, "node_modules/commander"));
writeFileSync(
  join(scratch, "package.json"),
  JSON.stringify({ name: "parcels", version: "1.0.0", type: "module", bin: "run.cjs" }),
);

// No text is written twice, so neither side can answer from a cache of whole files.
let count = 1;
const EDITS = {
  body: (): Edit => ({ rate: ++count, boxes: 1 }),
  signature: (): Edit => ({ rate: 1, boxes: ++count }),
};
const save = (name: keyof typeof SOURCES, edit: Edit): void =>
  writeFileSync(join(scratch, `src/${name}.ts`), SOURCES[name](edit));

/** @param forget - The caches that are removed before each run. */
function compare(job: string, edit: () => Edit, goal: number | undefined, forget: readonly string[] = []): Comparison {
  const contend = (name: keyof typeof SOURCES, argv: readonly string[]): Contender => ({
    argv: [...argv, `src/${name}.ts`, "quote", "Lyon"],
    cwd: scratch,
    prepare() {
      save(name, edit());
      for (const folder of name === "mytool" ? forget : [])
        rmSync(resolve(scratch, folder), { recursive: true, force: true });
    },
  });
  const tsx = [process.execPath, resolve("node_modules/tsx/dist/cli.mjs")];
  const times = race({ ours: contend("mytool", [...MYTOOL, "run"]), theirs: contend("commander", tsx) }, ROUNDS);
  return { job, ours: times.ours, peer: "tsx and commander", theirs: times.theirs, goal };
}

/** The seconds from each save to the line with which the watcher says that it has built. */
async function timeWatcher(edit: () => Edit): Promise<number> {
  save("mytool", edit());
  const child = spawn(MYTOOL[0], [MYTOOL[1], "build", "--watch"], {
    cwd: scratch,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const times: number[] = [];
  let saved: number | undefined;
  try {
    for await (const line of createInterface(child.stderr)) {
      if (line.startsWith("Watching")) continue;
      if (!line.startsWith("1 command")) throw new Error(`The watcher failed: ${line}`);
      if (saved !== undefined) times.push((performance.now() - saved) / 1000);
      if (times.length === ROUNDS) return median(times);
      saved = performance.now();
      save("mytool", edit());
    }
    throw new Error("The watcher ended.");
  } finally {
    child.kill();
  }
}

const body = compare("`run` after an edit to a body", EDITS.body, 0.6);
const signature = compare("`run` after an edit to a signature", EDITS.signature, 1.6);
report([
  body,
  signature,
  compare("`run` of a file that is not cached", EDITS.signature, 1.6, ["cache"]),
  compare("the first `run` after installing mytool", EDITS.signature, undefined, ["cache", COMPILER_CACHE]),
  { ...body, job: "`build --watch` after an edit to a body", ours: await timeWatcher(EDITS.body) },
  { ...signature, job: "`build --watch` after an edit to a signature", ours: await timeWatcher(EDITS.signature) },
]);
