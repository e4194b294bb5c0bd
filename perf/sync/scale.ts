// Time and peak memory on ten times the files.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { median, MYTOOL, report, timeProcess } from "../measure.js";
import { checkCopy, FILES, findSharedRoot, flushDisks, makeRoot, writeTree } from "./tree.js";

const MEMORY_LIMIT = 600e6;

interface Cost {
  readonly job: string;
  readonly seconds: number;
  readonly bytes: number;
}

function measureTree(root: string, rounds: number): Cost[] {
  const [source, destination] = [join(root, "source"), join(root, "destination")];
  const [probe, peak] = [join(root, "probe.cjs"), join(root, "peak")];
  const record = `require("fs").writeFileSync(${JSON.stringify(peak)}, String(process.resourceUsage().maxRSS))`;
  writeFileSync(probe, `process.on("exit", () => ${record});`);

  const [node, launcher] = MYTOOL;
  const measure = (job: string, runs: number, ...flags: string[]): Cost => {
    const argv = [node, "--require", probe, launcher, "sync", source, destination, "--create-dest", ...flags];
    const seconds = median(Array.from({ length: runs }, () => timeProcess({ argv, prepare: flushDisks })));
    return { job, seconds, bytes: Number(readFileSync(peak, "utf8")) * 1024 };
  };
  const status = ["--file-date", `${destination}.txt`];
  const costs = [
    measure("first copy, with a status file", 1, ...status),
    measure("nothing changed", rounds),
    measure("nothing changed, with a status file", rounds, ...status),
  ];
  checkCopy(source, destination);
  return costs;
}

export function measureScale(): void {
  const small = measureTree(findSharedRoot(), 5);
  const root = makeRoot();
  writeTree(join(root, "source"), 10 * FILES);
  const large = measureTree(root, 3);
  report(
    large.map(({ job, seconds }, index) => ({
      job: `900,000 files, ${job}`,
      ours: seconds,
      peer: "mytool on 90,000",
      theirs: small[index]?.seconds ?? NaN,
      goal: 12,
    })),
  );
  report(
    large.map(({ job, bytes }) => ({
      job: `900,000 files, ${job}`,
      ours: bytes,
      peer: "the limit",
      theirs: MEMORY_LIMIT,
      goal: 1,
    })),
    (bytes) => `${Math.round(bytes / 1e6)} MB`,
  );
}
