import type { Context } from "mytool";
import type { Selection } from "../select/selection.js";
import { forEachConcurrently } from "../walk/concurrency.js";
import { describeError, hasCode, makeSystemError } from "../walk/errors.js";
import { describeUnreadable, type Entry } from "../walk/listing.js";
import { findName, findParent, joinPath, type RawPath } from "../walk/paths.js";
import type { Comparer } from "./compare.js";
import type { DestinationView } from "./destination.js";
import { matchByName, matchEquivalentNames } from "./matching.js";
import type { Pair } from "./pair.js";
import { comparePaths, createEmptyPlan, makeStep, type Plan, type Problem, type Step } from "./plan.js";
import { planRemoval, type Removal } from "./removal.js";
import type { SourceTree } from "./source.js";
import { isNearTime } from "./times.js";

interface Sides {
  readonly pair: Pair;
  readonly tree: SourceTree;
  readonly view: DestinationView;
  readonly selection: Selection;
  readonly comparer: Comparer;
}

/** A folder of the source and its copy. The top has neither entry, since its own mode and time are left alone. */
interface FolderTask {
  readonly path: RawPath;
  readonly isNew: boolean;
  readonly source?: Entry;
  readonly copy?: Entry;
}

const FOLDERS_AT_ONCE = 16;

/** Compares the two sides, and changes nothing. */
export async function makePlan(sides: Sides, context: Context | undefined): Promise<Plan> {
  return new Planner(sides, context).run();
}

class Planner {
  readonly #plan = createEmptyPlan();
  readonly #writtenIn = new Set<RawPath>();
  #nextLevel: FolderTask[] = [];
  #compared = 0;

  constructor(
    private readonly sides: Sides,
    private readonly context: Context | undefined,
  ) {}

  async run(): Promise<Plan> {
    if (this.sides.view.vouchesFor("")) this.#plan.vouchedFor.add("");
    else this.#nextLevel.push({ path: "", isNew: !this.sides.pair.destinationExists });
    while (this.#nextLevel.length > 0) {
      await forEachConcurrently(this.#nextLevel.splice(0), FOLDERS_AT_ONCE, (task) => this.#planFolder(task));
    }
    this.#plan.steps.sort(comparePaths).forEach((step, position) => (step.position = position));
    this.#plan.folders.sort(comparePaths);
    return this.#plan;
  }

  async #planFolder(task: FolderTask): Promise<void> {
    const { pair, tree, view, comparer } = this.sides;
    const folder = task.path;
    this.context?.signal.throwIfAborted();
    let copies: Entry[];
    try {
      copies = task.isNew ? [] : await view.list(folder);
    } catch (error) {
      return this.#report("fail", folder, task.copy, `cannot be read in the destination: ${describeError(error)}`);
    }
    this.#plan.compared.set(folder, new Map());
    for (const { kind } of copies) if (kind !== "folder") this.#plan.destinationFiles++;
    const byName = matchByName(tree.list(folder), copies);
    const { matches, lookalikes } = await matchEquivalentNames(joinPath(pair.destination, folder), byName);
    for (const name of lookalikes) this.#plan.lookalikes.add(joinPath(folder, name));

    for (const { source, copy } of matches) {
      const isFile = source?.kind === "file" || source?.kind === "link";
      if (isFile && copy !== undefined && comparer.isPlainlySame(source, copy)) continue;
      if (source === undefined) {
        if (copy !== undefined) await this.#planExtra(joinPath(folder, copy.name), copy);
        continue;
      }
      // Unlike `+`, `join` makes one flat string, which takes half the memory.
      const path = folder === "" ? source.name : [folder, source.name].join("/");
      if (this.#isLeftAlone(path, source, copy)) continue;
      if (copy === undefined) this.#planNew(path, source);
      else await this.#planExisting(path, source, copy);
    }
    this.#planAttributes(task);
    this.context?.progress({ label: "Comparing", done: (this.#compared += matches.length), unit: "files" });
  }

  /** Deals with what is not to be copied, or cannot be. Whatever the destination has under that name stays. */
  #isLeftAlone(path: RawPath, source: Entry, copy: Entry | undefined): boolean {
    const { tree } = this.sides;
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

  #planNew(path: RawPath, entry: Entry, old?: Entry): void {
    const action = entry.kind === "folder" ? "create" : "copy";
    this.#add(makeStep(action, path, old === undefined ? "new" : "type", entry, old));
    if (entry.kind === "folder") this.#nextLevel.push({ path, isNew: true, source: entry });
  }

  async #planExisting(path: RawPath, source: Entry, copy: Entry): Promise<void> {
    const { view, comparer } = this.sides;
    if (source.kind === "folder" && copy.kind === "folder") {
      const task = { path, isNew: false, source, copy };
      if (!view.vouchesFor(path)) return void this.#nextLevel.push(task);
      this.#plan.vouchedFor.add(path);
      return this.#planAttributes(task);
    }
    if (source.kind === "folder" || copy.kind === "folder") return this.#planTypeChange(path, source, copy);
    try {
      const verdict = await comparer.compare(path, source, copy, view.isKnownEdited(path));
      if (verdict.kind === "copy" || verdict.kind === "update") {
        this.#add(makeStep(verdict.kind, path, verdict.reason, source, copy));
      } else if (verdict.kind === "newer") {
        const difference = verdict.reason === "date" ? "may differ" : "differs";
        this.#report("conflict", path, copy, `is newer in the destination, and ${difference}`);
      } else if (verdict.kind === "unsure") this.#leave(path, copy);
    } catch (error) {
      this.context?.signal.throwIfAborted();
      this.#report("fail", path, copy, `cannot be compared: ${describeError(error)}`);
    }
  }

  async #planTypeChange(path: RawPath, source: Entry, copy: Entry): Promise<void> {
    const removal = await planRemoval(this.sides.pair.destination, path, copy, this.sides.selection, "type");
    if (!removal.isComplete) {
      const kind = copy.kind === "special" ? "file" : copy.kind;
      const reason = `is a ${source.kind}, but the destination has a ${kind} there that may not be deleted`;
      return this.#report("conflict", path, copy, reason);
    }
    this.#addRemoval(removal);
    this.#plan.obstacles.set(path, removal.steps);
    this.#planNew(path, source, copy);
  }

  async #planExtra(path: RawPath, copy: Entry): Promise<void> {
    const removal = await planRemoval(this.sides.pair.destination, path, copy, this.sides.selection, "extra");
    this.#addRemoval(removal);
    if (!removal.isComplete) this.#leave(path, copy);
  }

  #planAttributes({ path, source, copy }: FolderTask): void {
    if (source === undefined) return;
    const isModeStale = copy !== undefined && !this.sides.comparer.hasSameMode(source, copy);
    if (isModeStale) this.#plan.steps.push(makeStep("update", path, "mode", source, copy));
    if (copy === undefined || isModeStale || this.#writtenIn.has(path) || !isNearTime(source.mtime, copy.mtime)) {
      this.#plan.folders.push({ path, currentMode: copy?.mode, wanted: source });
    }
  }

  #addRemoval({ steps, folders, problems, files }: Removal): void {
    for (const step of steps) this.#add(step);
    for (const folder of folders) this.#plan.folders.push(folder);
    for (const problem of problems) this.#plan.problems.push(problem);
    this.#plan.destinationFiles += files;
  }

  #add(step: Step): void {
    this.#plan.steps.push(step);
    this.#writtenIn.add(findParent(step.path));
  }

  #report(action: Problem["action"], path: RawPath, copy: Entry | undefined, reason: string): void {
    this.#plan.problems.push({ action, path, reason });
    this.#leave(path, copy);
  }

  #leave(path: RawPath, copy: Entry | undefined): void {
    this.#plan.compared.get(findParent(path))?.set(findName(path), copy?.mode);
  }
}
