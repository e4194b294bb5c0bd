import { CommandError, type Context } from "mytool";
import type { Outcome } from "../apply/outcome.js";
import type { Pair } from "../plan/pair.js";
import type { Plan } from "../plan/plan.js";
import type { SourceTree } from "../plan/source.js";
import type { SyncOptions } from "../sync-options.js";
import { quotePath, type RawPath } from "../walk/paths.js";
import type { Status, Witness } from "./format.js";
import { recordFolders } from "./record.js";
import { keepAside, readStatusFile, writeStatusFile, type FoundStatus } from "./status-file.js";
import { chooseWitnesses, questionWitnesses } from "./witnesses.js";

/** Sees the status file through one run. */
export class StatusKeeper {
  private constructor(
    private readonly path: RawPath,
    private readonly pair: Pair,
    private readonly found: FoundStatus,
    /** The status, if it can stand in for a scan of the destination. */
    readonly trusted: Status | undefined,
    private readonly context: Context | undefined,
  ) {}

  /** Reads the status file, and refuses a destination that has none of the files it lists. */
  static async open(path: RawPath, pair: Pair, options: SyncOptions, context?: Context): Promise<StatusKeeper> {
    const found = readStatusFile(path, pair);
    const distrust = (): StatusKeeper => new StatusKeeper(path, pair, found, undefined, context);
    if (found.kind === "damaged") context?.warn("The status file is damaged, so the destination is scanned in full.");
    if (found.kind !== "sound" || options.verify === true) return distrust();

    const testimony = await questionWitnesses(found.status);
    if (testimony === "gone" && options.force !== true) {
      throw new CommandError(
        `The destination ${quotePath(pair.destination)} is empty, or lacks the files that the status file lists. ` +
          "Is the right drive mounted? If so, --verify fills it again.",
        { code: "OTHER_DRIVE" },
      );
    }
    if (!found.status.complete) context?.log("The last run did not finish, so the destination is scanned in full.");
    else if (testimony !== "same")
      context?.warn("The destination has changed since the last run, so it is scanned in full.");
    else if (options.checksum !== true && pair.destinationExists && found.status.witnesses.length > 0) {
      return new StatusKeeper(path, pair, found, found.status, context);
    }
    return distrust();
  }

  /** Withdraws the record before the first change, so that a run that is killed leaves none that is false. */
  async begin(plan: Plan): Promise<void> {
    if (this.found.kind === "pyquickhelper") {
      const aside = await keepAside(this.path, this.found.content);
      this.context?.log(`pyquickhelper's status file is kept as ${quotePath(aside)}.`);
    }
    if (plan.steps.length === 0 && plan.folders.length === 0) return;
    const touched = new Set(plan.steps.filter(({ action }) => action === "delete").map(({ path }) => path));
    await this.#write(
      false,
      this.#earlierWitnesses.filter(([path]) => !touched.has(path)),
      new Map(),
    );
  }

  async finish(plan: Plan, outcome: Outcome, tree: SourceTree): Promise<void> {
    if (plan.vouchedFor.has("") || !outcome.isCertain) return;
    const folders = recordFolders(plan, outcome, tree, this.trusted?.folders);
    const changes = plan.steps.filter(
      (step) => step.action !== "update" && step.kind !== "folder" && outcome.isSettled(step),
    );
    const witnesses = await chooseWitnesses(this.pair.destination, folders, changes, this.#earlierWitnesses);
    await this.#write(true, witnesses, folders);
  }

  get #earlierWitnesses(): readonly Witness[] {
    return this.found.kind === "sound" ? this.found.status.witnesses : [];
  }

  #write(complete: boolean, witnesses: readonly Witness[], folders: Status["folders"]): Promise<void> {
    const { source, destination } = this.pair;
    return writeStatusFile(this.path, { source, destination, complete, witnesses, folders });
  }
}
