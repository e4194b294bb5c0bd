import { forEachFolder } from "../walk/concurrency.js";
import { describeError, hasCode, makeSystemError } from "../walk/errors.js";
import { describeUnreadable, type Entry } from "../walk/listing.js";
import { findName, findParent, joinPath, type RawPath } from "../walk/paths.js";
import type { DestinationView, FolderContents } from "./destination.js";
import { planSnapshotLinks, planSourceLinks } from "./hard-links.js";
import { matchByName, matchEquivalentNames } from "./matching.js";
import { comparePaths, isRenamedAway, makeStep, Plan, type Problem, type Step } from "./plan.js";
import { planRemoval, type Removal } from "./removal.js";
import { planRenames } from "./renames.js";
import type { Run } from "./run.js";
import { isNearTime } from "./times.js";

/** A folder of the source and its copy. The top has neither entry, since its own mode and time are left alone. */
interface FolderTask {
  readonly path: RawPath;
  readonly isNew: boolean;
  readonly source?: Entry;
  readonly copy?: Entry;
}

/** Compares the two sides, and changes nothing. */
export async function makePlan(run: Run, view: DestinationView): Promise<Plan> {
  return new Planner(run, view).makePlan();
}

class Planner {
  readonly #plan = new Plan();
  /** Every folder below the top that both sides will have, except inside subtrees that are up to date. */
  readonly #folders: FolderTask[] = [];
  #compared = 0;

  constructor(
    private readonly run: Run,
    private readonly view: DestinationView,
  ) {}

  async makePlan(): Promise<Plan> {
    const plan = this.#plan;
    if (!this.#skipIfUpToDate("")) {
      const top: FolderTask = { path: "", isNew: !this.run.pair.destinationExists };
      await forEachFolder([top], (task) => this.#planFolder(task));
    }
    this.#allowForZoneShift();
    await this.#planShortcuts();
    for (const { path, reason } of plan.conflicts) {
      const problem = `is newer in the destination, and ${reason === "date" ? "may differ" : "differs"}`;
      plan.problems.push({ action: "conflict", path, reason: problem, hint: "--overwrite-newer replaces it." });
    }
    const writtenIn = new Set<RawPath>();
    for (const { path } of plan.steps) writtenIn.add(findParent(path));
    for (const folder of this.#folders) this.#planAttributes(folder, writtenIn.has(folder.path));
    plan.steps.sort(comparePaths).forEach((step, position) => (step.position = position));
    plan.folders.sort(comparePaths);
    return plan;
  }

  /** Returns the subfolders to plan next. */
  async #planFolder({ path: folder, isNew, copy: folderCopy }: FolderTask): Promise<FolderTask[]> {
    const { pair, tree, comparer, history, options, context } = this.run;
    const plan = this.#plan;
    context?.signal.throwIfAborted();
    const readsAll = options.checksum === true;
    const substituted = history.findSubstitutedNames(folder);
    let contents: FolderContents;
    try {
      contents = isNew
        ? { sources: tree.list(folder), copies: [], omitted: 0 }
        : await this.view.list(folder, !readsAll && substituted.size === 0);
    } catch (error) {
      this.#report("fail", folder, folderCopy, `cannot be read in the destination: ${describeError(error)}`);
      return [];
    }
    plan.compared.set(folder, new Map());
    plan.sharedFiles += contents.omitted;
    plan.sameFiles += contents.omitted;
    const byName = matchByName(contents.sources, contents.copies);
    const { matches, lookalikes } = await matchEquivalentNames(joinPath(pair.destination, folder), byName);
    for (const name of lookalikes) plan.lookalikes.add(joinPath(folder, name));

    const subfolders: FolderTask[] = [];
    for (const { source, copy } of matches) {
      if (source === undefined) {
        if (copy !== undefined) await this.#planExtra(joinPath(folder, copy.name), copy);
        continue;
      }
      const mustRead = readsAll || substituted.has(source.name);
      if ((source.kind === "file" || source.kind === "link") && copy?.kind === source.kind) {
        plan.sharedFiles++;
        if (source.size === copy.size && isNearTime(source.mtime, copy.mtime)) plan.sameFiles++;
        if (!mustRead && comparer.isPlainlySame(source, copy)) continue;
      }
      // Unlike `+`, `join` makes one flat string, which takes half the memory.
      const path = folder === "" ? source.name : [folder, source.name].join("/");
      if (this.#isLeftAlone(path, source, copy)) continue;
      if (copy !== undefined && source.kind !== "folder" && copy.kind !== "folder") {
        await this.#planFile(path, source, copy, mustRead);
        continue;
      }
      const isMissing = source.kind !== copy?.kind;
      if (isMissing) {
        if (copy !== undefined && !(await this.#planObstacle(path, source, copy))) continue;
        const action = source.kind === "folder" ? "create" : "copy";
        plan.steps.push(makeStep(action, path, copy === undefined ? "new" : "type", source, copy));
      }
      if (source.kind !== "folder") continue;
      const task = { path, isNew: isMissing, source, copy: isMissing ? undefined : copy };
      this.#folders.push(task);
      if ((isMissing || !this.#skipIfUpToDate(path)) && !tree.mountPoints.has(path)) subfolders.push(task);
    }
    this.#compared += matches.length + contents.omitted;
    context?.progress({ label: "Comparing", done: this.#compared, unit: "files" });
    return subfolders;
  }

  /** Returns whether all under a folder is up to date, and so needs no planning. */
  #skipIfUpToDate(folder: RawPath): boolean {
    const files = this.view.countUpToDate(folder);
    if (files === undefined) return false;
    this.#plan.upToDate.add(folder);
    this.#plan.sharedFiles += files;
    this.#plan.sameFiles += files;
    return true;
  }

  /** Deals with what is not to be copied, or cannot be. Whatever the destination has under that name stays. */
  #isLeftAlone(path: RawPath, source: Entry, copy: Entry | undefined): boolean {
    const { tree } = this.run;
    const folderError = source.kind === "folder" ? tree.findError(path) : undefined;
    if (!tree.isCopied(path, source.kind)) this.#leave(path, copy);
    else if (source.kind === "special") this.#report("skip", path, copy, "is a FIFO, a socket or a device");
    else if (source.kind === "unreadable") {
      if (hasCode(makeSystemError(source.size), "ENOENT")) this.#report("skip", path, copy, "vanished during the scan");
      else this.#report("fail", path, copy, `cannot be read: ${describeUnreadable(source)}`);
    } else if (folderError !== undefined) this.#report("fail", path, copy, `cannot be read: ${folderError}`);
    else if (copy?.kind === "unreadable") {
      this.#report("fail", path, copy, `cannot be read in the destination: ${describeUnreadable(copy)}`);
    } else if (source.kind === "folder" && copy?.kind !== "folder" && !tree.isWorthCreating(path)) {
      this.#leave(path, copy);
    } else return false;
    return true;
  }

  async #planFile(path: RawPath, source: Entry, copy: Entry, mustRead: boolean): Promise<void> {
    try {
      const verdict = await this.run.comparer.compare(path, source, copy, mustRead);
      if (verdict.kind === "copy" || verdict.kind === "update") {
        this.#plan.steps.push(makeStep(verdict.kind, path, verdict.reason, verdict.wanted, copy));
      } else if (verdict.kind !== "same") this.#leave(path, copy);
      if (verdict.kind === "newer") this.#plan.conflicts.add(makeStep("copy", path, verdict.reason, source, copy));
    } catch (error) {
      this.run.context?.signal.throwIfAborted();
      this.#report("fail", path, copy, `cannot be compared: ${describeError(error)}`);
    }
  }

  /** Plans the removal of a file that faces a folder, or the reverse. Returns whether all of it may be removed. */
  async #planObstacle(path: RawPath, source: Entry, copy: Entry): Promise<boolean> {
    const removal = await planRemoval(this.run, path, copy, "type");
    if (removal.isComplete) {
      this.#addRemoval(removal);
      this.#plan.obstacles.set(path, removal.steps);
    } else {
      const kind = copy.kind === "special" ? "file" : copy.kind;
      const reason = `is a ${source.kind}, but the destination has a ${kind} there that may not be deleted`;
      this.#report("conflict", path, copy, reason);
    }
    return removal.isComplete;
  }

  async #planExtra(path: RawPath, copy: Entry): Promise<void> {
    const removal = await planRemoval(this.run, path, copy, "extra");
    this.#addRemoval(removal);
    if (!removal.isComplete) this.#leave(path, copy);
  }

  /** When most copies are off by the same time zone's offset, a copy that is newer only by that is no conflict. */
  #allowForZoneShift(): void {
    const [[shift, count] = [0, 0]] = [...this.run.comparer.zoneShifts].sort((a, b) => b[1] - a[1]);
    if (count <= this.#plan.sharedFiles / 2) return;
    this.run.context?.log(
      `The destination's times are ${Math.abs(shift) / 3_600_000} h ${shift > 0 ? "ahead" : "behind"}, as on a FAT ` +
        "drive after a change of time zone or daylight saving. Files with the same content are not copied again.",
    );
    for (const step of this.#plan.conflicts) if ((step.old?.mtime ?? NaN) - shift <= step.mtime) this.#resolve(step);
  }

  /** Finds the copies that a rename or a hard link can make. */
  async #planShortcuts(): Promise<void> {
    const { options, pair } = this.run;
    const plan = this.#plan;
    if (options.operations !== undefined) return;
    if (options.hardLinks === true) await planSourceLinks(this.run, plan);
    if (plan.steps.length + plan.conflicts.size === 0 || options.check === true) return;
    await planRenames(this.run, plan);
    for (const step of plan.conflicts) if (isRenamedAway(step)) this.#resolve(step);
    if (pair.linkFolder !== undefined) await planSnapshotLinks(this.run, plan, pair.linkFolder);
  }

  /** Turns a conflict into an ordinary copy. */
  #resolve(step: Step): void {
    this.#plan.conflicts.delete(step);
    this.#plan.compared.get(findParent(step.path))?.delete(findName(step.path));
    this.#plan.steps.push(step);
  }

  #planAttributes({ path, source, copy }: FolderTask, isWrittenIn: boolean): void {
    if (source === undefined) return;
    const isModeStale = copy !== undefined && !this.run.comparer.hasSameMode(source, copy);
    if (isModeStale) this.#plan.steps.push(makeStep("update", path, "mode", source, copy));
    if (copy === undefined || isModeStale || isWrittenIn || !isNearTime(source.mtime, copy.mtime)) {
      this.#plan.folders.push({ path, currentMode: copy?.mode, wanted: source });
    }
  }

  #addRemoval({ steps, folders, problems }: Removal): void {
    for (const step of steps) this.#plan.steps.push(step);
    for (const folder of folders) this.#plan.folders.push(folder);
    for (const problem of problems) this.#plan.problems.push(problem);
  }

  #report(action: Problem["action"], path: RawPath, copy: Entry | undefined, reason: string): void {
    this.#plan.problems.push({ action, path, reason });
    this.#plan.hasBlindSpot ||= action === "fail";
    this.#leave(path, copy);
  }

  #leave(path: RawPath, copy: Entry | undefined): void {
    this.#plan.compared.get(findParent(path))?.set(findName(path), copy?.mode);
  }
}
