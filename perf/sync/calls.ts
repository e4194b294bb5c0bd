// The system calls that reach the destination when nothing has changed, counted by strace.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { MYTOOL, report, timeProcess } from "../measure.js";
import { FILES, findSharedRoot, makeRoot, writeTree } from "./tree.js";

function count(root: string, argv: readonly string[]): number {
  const log = join(root, "log");
  // With -y, a call on a descriptor shows its path too.
  timeProcess({ argv: ["strace", "-f", "-y", "-s", "0", "-e", "trace=%file,%desc", "-o", log, ...argv] });
  const isCounted = (line: string): boolean =>
    ['"', "/", ">"].some((end) => line.includes(`${root}/status${end}`)) && !/execve| resumed>/.test(line);
  return readFileSync(log, "latin1").split("\n").filter(isCounted).length;
}

/** The destination and the status file are those of the timed jobs, if they have run. */
function countOurs(root: string): number {
  const [source, destination] = [join(root, "source"), join(root, "status")];
  const argv = [...MYTOOL, "sync", source, destination, "--create-dest", "--file-date", `${destination}.txt`];
  // With no earlier samples, the count does not depend on which jobs have run.
  rmSync(`${destination}.txt`, { force: true });
  timeProcess({ argv: ["rsync", "-a", `${source}/`, destination] });
  timeProcess({ argv });
  return count(root, argv);
}

export function countCalls(): void {
  const root = makeRoot();
  writeTree(join(root, "source"), FILES / 10);
  const [small, large] = [countOurs(root), countOurs(findSharedRoot())];
  const rsync = count(root, ["rsync", "-a", "--delete", `${root}/source/`, join(root, "status")]);
  const job = (files: string): string => `calls on the destination, ${files} files, with a status file`;
  report(
    [
      { job: job("90,000"), ours: large, peer: "mytool on 9,000 files", theirs: small, goal: 1 },
      { job: job("9,000"), ours: small, peer: "rsync", theirs: rsync },
    ],
    String,
  );
}
