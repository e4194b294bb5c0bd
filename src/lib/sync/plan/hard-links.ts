// Plans the copies that are made as hard links: to each other for --hard-links, and to a snapshot for --link-dest.
import { forEachConcurrently } from "../walk/concurrency.js";
import { lookUp, readFolder, unpackListing, type Entry } from "../walk/listing.js";
import { findName, findParent, fs, joinPath, toSystem, type RawPath } from "../walk/paths.js";
import { haveSameContent } from "./content.js";
import { makeStep, type Plan, type Step } from "./plan.js";
import type { Run } from "./run.js";
import { isNearTime, isSameTime } from "./times.js";

const FOLDERS_AT_ONCE = 8;

/** Links together the copies of files that are hard links to each other in the source. */
export async function planSourceLinks({ pair, tree, context }: Run, plan: Plan): Promise<void> {
  const groups = new Map<string, RawPath[]>();
  for (const [path, { kind, links }] of tree.listFiles()) {
    const isSynced = plan.compared.get(findParent(path))?.has(findName(path)) === false;
    const inode = kind === "file" && links > 1 && isSynced ? readInode(joinPath(pair.source, path)) : undefined;
    if (inode !== undefined && groups.get(inode)?.push(path) === undefined) groups.set(inode, [path]);
  }
  const copies = new Map(plan.steps.filter(({ action }) => action !== "delete").map((step) => [step.path, step]));
  for (const paths of groups.values()) {
    // The others are linked to a copy that is already right, if there is one.
    const first = paths.sort().find((path) => copies.get(path)?.action !== "copy") ?? paths[0] ?? "";
    const to = joinPath(pair.destination, first);
    for (const path of paths.filter((other) => other !== first)) {
      let step = copies.get(path);
      if (step?.action !== "copy") {
        const [whole, source] = [joinPath(pair.destination, path), tree.find(path)];
        if (source === undefined || readInode(whole) === readInode(to)) continue;
        // Two copies that look the same may differ, if one has rotted. Linking them could then lose the good one.
        if (!(await haveSameContent(whole, to, context?.signal).catch(() => false))) continue;
        const link = makeStep("copy", path, "content", source, await lookUp(whole));
        if (step === undefined) plan.steps.push(link);
        step = Object.assign(step ?? link, link);
      }
      step.shortcut = { kind: "linked", to, after: copies.get(first) };
    }
  }
}

/** The device and the inode, in full: a listing's numbers cannot hold all 64 bits. */
function readInode(path: RawPath): string | undefined {
  try {
    const { dev, ino } = fs.lstatSync(toSystem(path), { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    // The file is then copied by itself, which reports the error.
    return undefined;
  }
}

/** Links each file that would be copied to the one at the same path in a snapshot, if that one is the same. */
export async function planSnapshotLinks(run: Run, plan: Plan, snapshot: RawPath): Promise<void> {
  const { pair, comparer, options, context } = run;
  const byFolder = new Map<RawPath, Step[]>();
  for (const step of plan.steps) {
    if (step.action !== "copy" || step.kind !== "file" || step.shortcut !== undefined) continue;
    if (byFolder.get(findParent(step.path))?.push(step) === undefined) byFolder.set(findParent(step.path), [step]);
  }
  await forEachConcurrently(byFolder, FOLDERS_AT_ONCE, async ([folder, steps]) => {
    context?.signal.throwIfAborted();
    const entries = new Map((await listSnapshot(joinPath(snapshot, folder))).map((entry) => [entry.name, entry]));
    for (const step of steps) {
      const found = entries.get(findName(step.path));
      if (found?.kind !== "file" || found.size !== step.size || !isNearTime(step.mtime, found.mtime)) continue;
      if (!comparer.hasSameMode(step, found)) continue;
      const [from, to] = [joinPath(pair.source, step.path), joinPath(snapshot, step.path)];
      const mustRead = options.checksum === true || step.reason === "content" || !isSameTime(step.mtime, found.mtime);
      if (mustRead && !(await haveSameContent(from, to, context?.signal).catch(() => false))) continue;
      step.shortcut = { kind: "linked", to };
    }
  });
}

/**
 * A folder that is missing or unreadable has nothing to link to. Nor has one behind a link, which may lead anywhere.
 */
async function listSnapshot(folder: RawPath): Promise<Entry[]> {
  try {
    const resolved = fs.realpathSync.native(toSystem(folder), "latin1");
    const isDirect = process.getBuiltinModule("node:path").relative(resolved, folder) === "";
    return isDirect ? unpackListing(await readFolder(folder, true)) : [];
  } catch {
    return [];
  }
}
