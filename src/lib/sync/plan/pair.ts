import { CommandError, UsageError, type Context } from "mytool";
import { KEPT_FOLDER } from "../select/own-names.js";
import type { SyncOptions } from "../sync-options.js";
import { hasCode, requireFolder } from "../walk/errors.js";
import { fs, joinPath, quotePath, toRaw, toSystem, type RawPath } from "../walk/paths.js";
import { Mounts } from "../walk/mounts.js";
import { locateWithin, resolvePath } from "../walk/locations.js";

/** The paths that a sync works on, each resolved, so that any spelling of them gives the same pair. */
export interface Pair {
  readonly source: RawPath;
  readonly destination: RawPath;
  readonly destinationExists: boolean;
  readonly statusFile: RawPath | undefined;
  readonly backupFolder: RawPath | undefined;
  /** The backup folder's relative path, if it lies in the destination. */
  readonly backupInDestination: RawPath | undefined;
  /** The snapshot of `--link-dest`. */
  readonly linkFolder: RawPath | undefined;
  readonly mounts: Mounts;
  /** The relative paths of the status file, the backup folder and the snapshot, where they lie in either folder. */
  readonly reserved: ReadonlySet<RawPath>;
}

/** Resolves the paths, and refuses those that overlap. */
export function resolvePair(
  sourceText: string,
  destinationText: string,
  options: SyncOptions,
  context?: Context,
): Pair {
  requireFolder(toRaw(sourceText), "source");
  const destinationExists = checkDestination(toRaw(destinationText), options.createDest === true);
  const source = resolvePath(toRaw(sourceText));
  const destination = resolvePath(toRaw(destinationText));
  // No run changes a kept folder in the destination, so its files can be synced back.
  if (!locateWithin(destination, source)?.startsWith(`${KEPT_FOLDER}/`)) {
    refuseOverlap(["source", source], ["destination", destination]);
  }

  const statusFile = resolveOption(options.fileDate, "--file-date");
  const backupFolder = resolveOption(options.backupDir, "--backup-dir");
  if (backupFolder !== undefined) {
    if (fs.existsSync(toSystem(backupFolder))) requireFolder(backupFolder, "backup folder");
    refuseOverlap(["source", source], ["backup folder", backupFolder]);
    if (!locateWithin(destination, backupFolder)) {
      refuseOverlap(["destination", destination], ["backup folder", backupFolder]);
    }
  }

  const linkFolder = resolveLinkFolder(options.linkDest, destination, context);
  // A hard link to a file of the source would change with it, and so be no backup.
  if (linkFolder !== undefined) refuseOverlap(["source", source], ["folder of --link-dest", linkFolder]);

  const reserved = new Set<RawPath>();
  for (const place of [statusFile, backupFolder, linkFolder].filter((path) => path !== undefined)) {
    const inDestination = locateWithin(destination, place);
    if (inDestination !== undefined && fs.existsSync(toSystem(joinPath(source, inDestination)))) {
      throw new UsageError(`${quotePath(place)} is where a part of the source is copied to. Choose another place.`);
    }
    const path = inDestination ?? locateWithin(source, place);
    if (path !== undefined) reserved.add(path);
  }
  const backupInDestination = backupFolder && locateWithin(destination, backupFolder);
  return {
    source,
    destination,
    destinationExists,
    statusFile,
    backupFolder,
    backupInDestination,
    linkFolder,
    mounts: new Mounts(),
    reserved,
  };
}

/** As in rsync, a relative path starts at the destination. If nothing is there, it starts at the current folder. */
function resolveLinkFolder(text: string | undefined, destination: RawPath, context?: Context): RawPath | undefined {
  const fromHere = resolveOption(text, "--link-dest");
  if (text === undefined || fromHere === undefined) return undefined;
  const fromDestination = resolvePath(process.getBuiltinModule("node:path").resolve(destination, toRaw(text)));
  const folder = [fromDestination, fromHere].find((path) => fs.existsSync(toSystem(path)));
  // The first of a series of snapshots has none before it.
  if (folder === undefined)
    context?.warn(`--link-dest: ${quotePath(toRaw(text))} does not exist, so files are copied.`);
  else requireFolder(folder, "folder of --link-dest");
  return folder === destination ? undefined : folder;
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
