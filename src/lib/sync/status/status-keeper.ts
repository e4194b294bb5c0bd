import { CommandError, type Context } from "mytool";
import type { Outcome } from "../apply/outcome.js";
import type { Drive } from "../plan/drive.js";
import type { Pair } from "../plan/pair.js";
import { findOldFile, type Plan } from "../plan/plan.js";
import type { Run } from "../plan/run.js";
import type { SyncOptions } from "../sync-options.js";
import { quotePath, type RawPath } from "../walk/paths.js";
import { VERSION, type Sample, type Status } from "./format.js";
import { recordFolders } from "./record.js";
import { checkSamples, chooseSamples } from "./samples.js";
import { keepAside, readStatusFile, writeStatusFile, type FoundStatus } from "./status-file.js";

const MOST_CANDIDATES = 1000;

/** Reads the status file at the start of a run, and writes it before the first change and at the end. */
export class StatusKeeper {
  private constructor(
    private readonly path: RawPath,
    private readonly pair: Pair,
    private readonly found: FoundStatus,
    private readonly context: Context | undefined,
    /** Whether the file is complete, and its samples are as they were left. */
    readonly isSameDrive = false,
    /** Whether its records can stand in for a scan of the destination. */
    readonly replacesScan = false,
  ) {}

  /** Reads the status file, and refuses a destination that has none of the files it lists. */
  static async open(
    path: RawPath,
    pair: Pair,
    drive: Drive,
    options: SyncOptions,
    context?: Context,
  ): Promise<StatusKeeper> {
    const found = readStatusFile(path, pair);
    if (found.kind === "damaged") context?.warn("The status file is damaged, so the destination is scanned in full.");
    if (found.kind !== "sound") return new StatusKeeper(path, pair, found, context);

    const { complete, witnesses } = found.status;
    const samples = await checkSamples(found.status, drive);
    const isSameDrive = complete && samples === "same";
    if (options.verify === true) return new StatusKeeper(path, pair, found, context, isSameDrive);
    if (samples === "gone" && options.force !== true) {
      throw new CommandError(
        `The destination ${quotePath(pair.destination)} is empty, or lacks the files that the status file lists. ` +
          "Is the right drive mounted? If so, --verify fills it again.",
        { code: "OTHER_DRIVE" },
      );
    }
    if (!complete) context?.log("The last run did not finish, so the destination is scanned in full.");
    else if (!isSameDrive) context?.warn("The destination has changed since the last run, so it is scanned in full.");
    const needsScan = options.checksum === true || options.hardLinks === true || !pair.destinationExists;
    return new StatusKeeper(path, pair, found, context, isSameDrive, isSameDrive && !needsScan && witnesses.length > 0);
  }

  get folders(): Status["folders"] | undefined {
    return this.found.kind === "sound" ? this.found.status.folders : undefined;
  }

  /** Withdraws the records before the first change, so that a run that is killed leaves none that is false. */
  async begin(plan: Plan): Promise<void> {
    if (this.found.kind === "pyquickhelper") {
      const aside = await keepAside(this.path, this.found.content);
      this.context?.log(`pyquickhelper's status file is kept as ${quotePath(aside)}.`);
    }
    if (plan.steps.length === 0 && plan.folders.length === 0) return;
    // A file that is renamed or kept may be missing for a moment, even if the run goes on to replace it.
    const removed = plan.steps.filter((step) => step.action === "delete" || findOldFile(step) !== undefined);
    const paths = new Set(removed.map(({ path }) => path));
    const staying = this.#earlierSamples.filter(([path]) => !paths.has(path));
    await this.#write(false, staying, new Map());
  }

  async finish(run: Run, plan: Plan, outcome: Outcome): Promise<void> {
    const isUpgrade = this.found.kind === "sound" && this.found.version < VERSION;
    if ((plan.upToDate.has("") && !isUpgrade) || !outcome.isCertain) return;
    const folders = recordFolders(run, plan, outcome, isUpgrade);
    // Only a few become samples, and a plan may have a million steps.
    const stride = Math.ceil(plan.steps.length / MOST_CANDIDATES);
    let count = 0;
    const made = plan.steps.filter(
      (step) => step.action !== "update" && step.kind !== "folder" && outcome.isSettled(step) && count++ % stride === 0,
    );
    const samples = await chooseSamples(run, folders, made, this.#earlierSamples);
    await this.#write(true, samples, folders);
  }

  get #earlierSamples(): readonly Sample[] {
    return this.found.kind === "sound" ? this.found.status.witnesses : [];
  }

  #write(complete: boolean, witnesses: readonly Sample[], folders: Status["folders"]): Promise<void> {
    const { source, destination } = this.pair;
    return writeStatusFile(this.path, { source, destination, complete, witnesses, folders });
  }
}
