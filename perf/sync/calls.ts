// The system calls that reach the destination when nothing has changed, counted by strace.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { MYTOOL, report, scratchFolder, timeProcess } from "../measure.js";
import { writeTree } from "./tree.js";

function countOnTree(files: number): { readonly ours: number; readonly rsync: number } {
  const root = scratchFolder();
  const [source, destination, log] = [join(root, "source"), join(root, "destination"), join(root, "log")];
  const count = (argv: readonly string[]): number => {
    // With -y, a call on a descriptor shows its path too.
    timeProcess({ argv: ["strace", "-f", "-y", "-s", "0", "-e", "trace=%file,%desc", "-o", log, ...argv] });
    const lines = readFileSync(log, "latin1").split("\n");
    return lines.filter((line) => line.includes(destination) && !/execve| resumed>/.test(line)).length;
  };
  writeTree(source, files);
  const argv = [...MYTOOL, "sync", source, destination, "--create-dest", "--file-date", join(root, "status")];
  timeProcess({ argv });
  const counts = { ours: count(argv), rsync: count(["rsync", "-a", "--delete", `${source}/`, destination]) };
  rmSync(root, { recursive: true });
  return counts;
}

export function countCalls(): void {
  const [small, large] = [countOnTree(9000), countOnTree(90_000)];
  const job = "calls on the destination, 90,000 files, with a status file";
  report(
    [
      { job, ours: large.ours, peer: "mytool on 9,000 files", theirs: small.ours, goal: 1 },
      { job, ours: large.ours, peer: "rsync", theirs: large.rsync },
    ],
    String,
  );
}
