import { CommandError, UsageError } from "mytool";
import type { SyncOptions } from "../sync-options.js";
import { hasCode, requireFolder } from "../walk/errors.js";
import { fs, joinPath, quotePath, toRaw, toSystem, type RawPath } from "../walk/paths.js";
import { locateWithin, resolvePath } from "../walk/locations.js";

/** The places that a sync works on, each resolved, so that any spelling of them gives the same pair. */
export interface Pair {
  readonly source: RawPath;
  readonly destination: RawPath;
  readonly destinationExists: boolean;
  readonly statusFile: RawPath | undefined;
  readonly backupFolder: RawPath | undefined;
  /** The relative paths of the status file and the backup folder, where they lie in either folder. */
  readonly reserved: ReadonlySet<RawPath>;
}

/** Resolves the places, and refuses those that overlap. */
export function resolvePair(sourceText: string, destinationText: string, options: SyncOptions): Pair {
  requireFolder(toRaw(sourceText), "source");
  const destinationExists = checkDestination(toRaw(destinationText), options.createDest === true);
  const source = resolvePath(toRaw(sourceText));
  const destination = resolvePath(toRaw(destinationText));
  refuseOverlap(["source", source], ["destination", destination]);

  const statusFile = resolveOption(options.fileDate, "--file-date");
  const backupFolder = resolveOption(options.backupDir, "--backup-dir");
  if (backupFolder !== undefined) {
    if (fs.existsSync(toSystem(backupFolder))) requireFolder(backupFolder, "backup folder");
    refuseOverlap(["source", source], ["backup folder", backupFolder]);
    if (!locateWithin(destination, backupFolder)) {
      refuseOverlap(["destination", destination], ["backup folder", backupFolder]);
    }
  }

  const reserved = new Set<RawPath>();
  for (const place of [statusFile, backupFolder].filter((path) => path !== undefined)) {
    const inDestination = locateWithin(destination, place);
    if (inDestination !== undefined && fs.existsSync(toSystem(joinPath(source, inDestination)))) {
      throw new UsageError(`${quotePath(place)} is where a part of the source is copied to. Choose another place.`);
    }
    const path = inDestination ?? locateWithin(source, place);
    if (path !== undefined) reserved.add(path);
  }
  return { source, destination, destinationExists, statusFile, backupFolder, reserved };
}

function checkDestination(path: RawPath, mayCreate: boolean): boolean {
  try {
    requireFolder(path, "destination");
    return true;
  } catch (cause) {
    if (!hasCode(cause, "NOT_FOUND")) throw cause;
    if (mayCreate) return false;
    const message = `${(cause as Error).message} Mount its drive, or give --create-dest to create it.`;
    throw new CommandError(message, { code: "NOT_FOUND", cause });
  }
}

function resolveOption(path: string | undefined, flag: string): RawPath | undefined {
  if (path === "") throw new UsageError(`${flag} is an empty string.`);
  return path === undefined ? undefined : resolvePath(toRaw(path));
}

type NamedPath = readonly [role: string, path: RawPath];

function refuseOverlap(first: NamedPath, second: NamedPath): void {
  for (const [[outerRole, outer], [innerRole, inner]] of [
    [first, second],
    [second, first],
  ] as const) {
    const position = locateWithin(outer, inner);
    if (position === undefined) continue;
    const message =
      position === ""
        ? `The ${outerRole} and the ${innerRole} are the same folder, ${quotePath(outer)}.`
        : `The ${innerRole} ${quotePath(inner)} is inside the ${outerRole} ${quotePath(outer)}.`;
    throw new CommandError(message, { code: "OVERLAP" });
  }
}
