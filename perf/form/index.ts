// The form on a million rows: how long a chart, a sort and a filter take, and how long other requests wait meanwhile.
// The peer is a plain script that does the same job in memory, on the same rows as JSON Lines.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Api } from "../../src/framework/frontends/form/protocol.js";
import { median, MYTOOL, report, scratchFolder, type Comparison } from "../measure.js";

const ROW_COUNT = Number(process.argv[2] ?? 1_000_000);
const ROUNDS = 3;
const SOURCE = `
/** Makes rows. @command */
export function* rows(count: number) {
  for (let id = 0, seed = 1; id < count; id++) {
    seed = (seed * 48271) % 2147483647;
    yield { id, name: "item " + (seed % 999983), cost: seed / 1e6 };
  }
}
/** Makes one row of 50 MB. @command */
export const enormous = () => [{ text: "a,b ".repeat(12.5e6) }];
`;

interface Row {
  readonly id: number;
  readonly name: string;
  readonly cost: number;
}

const folder = scratchFolder();
writeFileSync(join(folder, "rows.ts"), SOURCE);
const server = spawn(MYTOOL[0], [MYTOOL[1], "run", "rows.ts", "gui", "--no-open"], {
  cwd: folder,
  env: { ...process.env, XDG_STATE_HOME: folder },
  stdio: ["ignore", "pipe", "ignore"],
});
process.on("exit", () => server.kill("SIGINT"));
const address = String(await once(server.stdout, "data")).trim();

async function ask<Name extends keyof Api>(
  name: Name,
  request: Parameters<Api[Name]>[0],
): Promise<ReturnType<Api[Name]>> {
  // The server would close an idle connection during the peer's turn, when this process cannot notice.
  const headers = { "content-type": "application/json", connection: "close" };
  const options = { method: "POST", headers, body: JSON.stringify(request) };
  const response = await fetch(`${address}api/${name}`, options);
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()) as ReturnType<Api[Name]>;
}

async function finish(command: string, answers: [string, string[]][]): Promise<number> {
  const { run = 0 } = await ask("start", { command, answers });
  let status = "running";
  while (status === "running") ({ status } = await ask("watch", { run, logCount: await sleep(50, 0) }));
  if (status !== "done") throw new Error(`${command} ended as ${status}.`);
  return run;
}

async function time(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** The longest that a small request waits while the work goes on, in milliseconds. */
async function findLongestWait(work: () => Promise<unknown>): Promise<number> {
  let [longest, isDone] = [0, false];
  const working = work().finally(() => (isDone = true));
  while (!(await sleep(10, isDone))) longest = Math.max(longest, await time(() => ask("program", {})));
  await working;
  return Math.round(longest * 1000);
}

const run = await finish("rows", [["count", [String(ROW_COUNT)]]]);
const download = async (id: number, format: string): Promise<Response> =>
  fetch(`${address}download/${id}/${format}`, { headers: { connection: "close" } });
const file = join(folder, "rows.jsonl");
writeFileSync(file, (await (await download(run, "json")).text()).slice(2, -3).replaceAll(",\n", "\n"));
const readRows = (): Row[] =>
  readFileSync(file, "utf8")
    .split("\n")
    .map((line) => JSON.parse(line) as Row);
const page = { run, from: 0, count: 100 };
const { compare } = new Intl.Collator("en", { numeric: true });

// The server keeps its latest answer, so each round asks something else.
const jobs: Record<string, [ours: (round: number) => Promise<unknown>, peer: () => unknown]> = {
  histogram: [
    (round) => ask("chart", { run, choice: { kind: "histogram", y: 2 }, filter: " ".repeat(round) }),
    () => readRows().reduce((bins, { cost }) => (bins[Math.floor(cost / 50)]!++, bins), new Uint32Array(43)),
  ],
  scatter: [
    (round) => ask("chart", { run, choice: { kind: "scatter", x: 0, y: 2 }, filter: " ".repeat(round) }),
    () => readRows().map(({ id, cost }) => [id, cost]),
  ],
  filter: [
    (round) => ask("rows", { ...page, filter: `item 7${round}` }),
    () => readRows().filter((row) => Object.values(row).some((cell) => String(cell).toLowerCase().includes("item 70"))),
  ],
  "sort by a number": [
    (round) => ask("rows", { ...page, sort: { column: 2, isDescending: round % 2 === 1 } }),
    () => readRows().sort((a, b) => a.cost - b.cost),
  ],
  "sort by text": [
    (round) => ask("rows", { ...page, sort: { column: 1, isDescending: round % 2 === 1 } }),
    () => readRows().sort((a, b) => compare(a.name, b.name)),
  ],
};

const comparisons: Comparison[] = [];
for (const [job, [ours, peer]] of Object.entries(jobs)) {
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++) times.push(await time(() => ours(round)));
  comparisons.push({ job, ours: median(times), peer: "plain script", theirs: await time(peer), goal: 2 });
}
report(comparisons);

const duringSort = await findLongestWait(() => ask("rows", { ...page, sort: { column: 1, isDescending: true } }));
const duringLargeRow = await findLongestWait(async () => {
  const id = await finish("enormous", []);
  await ask("rows", { ...page, run: id });
  await (await download(id, "csv")).body?.pipeTo(new WritableStream());
});
console.log(`\nThe longest wait of another request: ${duringSort} ms during a sort by text, and`);
console.log(`${duringLargeRow} ms while a row of 50 MB arrives, is shown and is downloaded as CSV.`);
process.exit();
