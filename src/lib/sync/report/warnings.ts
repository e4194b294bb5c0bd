// What a run says before it starts: options that may not do what was meant, and files that earlier runs kept.
import { CommandError, type Context } from "mytool";
import type { Run } from "../plan/run.js";
import type { SyncOptions } from "../sync-options.js";
import { KEPT_FOLDER, KEPT_SUFFIX } from "../select/own-names.js";
import { listSubfolders, lookUp } from "../walk/listing.js";
import { fs, joinPath, quotePath, toSystem, type RawPath } from "../walk/paths.js";
import { listEntries, walkTree } from "../walk/walker.js";
import { formatCount, formatSize, listSome } from "./wording.js";

const BOOLEAN_WORD = /^(0|1|true|false|yes|no|on|off)$/i;

/**
 * In rsync, `-n` is a dry run and `-a` a real one. Here they mean the reverse, as in pyquickhelper, whose users always
 * give them a value.
 */
export async function checkRsyncHabits(options: SyncOptions, context: Context): Promise<void> {
  const { argv = [] } = context;
  const flags = argv.includes("--") ? argv.slice(0, argv.indexOf("--")) : argv;
  const isBare = (letter: string): boolean =>
    flags.some(
      (word, index) => /^-[acnrs]+$/.test(word) && word.includes(letter) && !BOOLEAN_WORD.test(flags[index + 1] ?? ""),
    );
  if (options.dryRun === true) {
    if (isBare("a")) context.warn("Unlike in rsync, -a is --dry-run: nothing was copied. Leave it out to copy.");
  } else if (options.noDeletion === true && isBare("n")) {
    context.warn(
      "Unlike in rsync, -n is --no-deletion, not a dry run: files are really copied. A dry run is --dry-run.",
    );
    if (!(await context.confirm("Copy for real?", { unattended: true }))) {
      throw new CommandError("Nothing was changed. Give --dry-run to see what would be.", { code: "CANCELLED" });
    }
  }
}

/** Warns of filters that match nothing, and of repositories that `--repo1` leaves out. */
export function checkSelection(run: Run, context: Context): void {
  const { options, selection, tree } = run;
  for (const [flag, passes] of selection.filters) {
    const hasCapitals = flag === "--filter" && needsCapitals(options.filter);
    const hint = " It is searched in the lower-cased path, where a capital letter never matches.";
    if (!tree.hasNoFiles("") && !matchesAnyFile(run, passes)) {
      context.warn(`${flag} matches no file of the source.${hasCapitals ? hint : ""}`);
    } else if (hasCapitals) context.warn(`${flag} has a capital letter.${hint}`);
  }
  const repositories = options.repo1 === true ? findInnerRepositories(run) : [];
  if (repositories.length > 0) {
    context.warn(
      `--repo1 copies no file of a repository inside the source: ${listSome(repositories)}. Sync each by itself.`,
    );
  }
}

function matchesAnyFile({ tree }: Run, passes: (path: RawPath) => boolean): boolean {
  for (const [path] of tree.listFiles()) if (passes(path)) return true;
  return false;
}

/** Whether an expression has a capital letter that is not in an escape, a character class or a group's name. */
function needsCapitals(filter: SyncOptions["filter"]): boolean {
  if (filter === undefined || typeof filter === "function") return false;
  const { source, flags } = typeof filter === "string" ? { source: filter, flags: "" } : filter;
  if (flags.includes("i") || /^\(\?[ms]*i/.test(source)) return false;
  const syntax = /\\(?:[pPu]\{[^}]*\}|[xu][\dA-Fa-f]+|k<\w+>|.)|\[(?:\\.|[^\]\\])*\]|\(\?P?<\w+>|\(\?P=\w+\)/gs;
  return /\p{Lu}/u.test(source.replace(syntax, ""));
}

function findInnerRepositories({ pair, tree, selection }: Run): RawPath[] {
  const folders = [...tree.listings].flatMap(([folder, listing]) =>
    listSubfolders(listing).map((name) => joinPath(folder, name)),
  );
  const isLeftOut = (folder: RawPath): boolean =>
    selection.isSeen(folder, true) &&
    !tree.list(folder).some(({ name, kind }) => tree.isCopied(joinPath(folder, name), kind));
  const isRepository = (folder: RawPath): boolean =>
    [".git", ".svn"].some((name) => fs.existsSync(toSystem(`${joinPath(pair.source, folder)}/${name}`)));
  return folders.filter((folder) => isLeftOut(folder) && isRepository(folder)).sort();
}

/** Reminds the user of what earlier runs kept, since nothing else ever removes it. */
export async function mentionKeptFolders(destination: RawPath, context: Context): Promise<void> {
  for (const folder of [destination + KEPT_SUFFIX, joinPath(destination, KEPT_FOLDER)]) {
    if ((await lookUp(folder))?.kind !== "folder") continue;
    let [files, bytes] = [0, 0];
    for await (const visit of walkTree(folder, { withStats: true })) {
      for (const { kind, size } of visit.kind === "entries" ? listEntries(visit) : []) {
        if (kind === "file" || kind === "link") [files, bytes] = [files + 1, bytes + size];
      }
    }
    if (files === 0) continue;
    const content = `${formatCount(files, "file")} (${formatSize(bytes)})`;
    context.log(`${quotePath(folder)} holds ${content} that earlier runs kept. Remove it once you have checked them.`);
  }
}
