import { command, UsageError, writeFileAtomically, type CommandError, type Context, type FolderPath } from "mytool";
import { convertToCrlf, convertToLf, trimWhitespace } from "./clean/line-ends.js";
import { compileExpression } from "./select/expressions.js";
import { compileGlobs, withAlternatives } from "./select/globs.js";
import { makeReporter, requireFolder } from "./walk/errors.js";
import { fs, joinPath, quotePath, toRaw, toSystem, toText, type RawPath } from "./walk/paths.js";
import { listEntries, walkTree } from "./walk/walker.js";
import { presentPaths } from "./present-paths.js";

/** Which files {@link cleanFiles} rewrites, and how. */
export interface CleanOptions {
  /** Cleans the files in whose relative path this regular expression is found. */
  readonly posreg?: RegExp | string;
  /** Skips the files in whose relative path this regular expression is found. An empty one skips nothing. */
  readonly negreg?: RegExp | string;
  /** CR turns CRLF into LF, CRB turns LF into CRLF, and pep8 removes trailing blanks and leaves one final line end. */
  readonly op?: "CR" | "CRB" | "pep8";
  /** Lists the files that would change, and changes none. */
  readonly dryRun?: boolean;
  /**
   * Globs of folders that are not entered, such as `.venv` or `node_modules`.
   * @short false
   */
  readonly prune?: readonly string[];
  /** Is given each file or folder that cannot be cleaned, and the work goes on. */
  readonly onError?: (error: CommandError) => void;
}

const CLEANERS = { CR: convertToLf, CRB: convertToCrlf, pep8: trimWhitespace };

export class CleanCommand {
  /**
   * Converts line ends or removes trailing blanks in text files.
   *
   * @remarks
   * Each file is replaced atomically and keeps its mode. Links, and files that hold a NUL byte, are skipped.
   *
   * @param folder - The folder to clean.
   * @param options - Which files to clean, and how.
   * @param context - Is told of files that cannot be cleaned. With neither it nor `onError`, the first one throws.
   * @returns The changed files, relative to the folder.
   * @example
   * `mytool clean-files . --posreg '[.]txt$' --op CR --dry-run`
   */
  @command({
    name: "clean-files",
    group: "Files and folders",
    keywords: ["crlf", "dos2unix", "whitespace"],
    style: "argparse",
    positional: ["folder"],
    writes: true,
    present: presentPaths,
  })
  static async cleanFiles(
    folder: FolderPath = ".",
    {
      posreg = ".*[.]((py)|(rst))$",
      negreg = ".*[.]git/.*",
      op = "CR",
      dryRun = false,
      prune,
      onError,
    }: CleanOptions = {},
    context?: Context,
  ): Promise<string[]> {
    if (!Object.hasOwn(CLEANERS, op)) throw new UsageError(`--op must be CR, CRB or pep8, not ${JSON.stringify(op)}.`);
    const wanted = compileExpression(posreg, "--posreg");
    const unwanted = compileExpression(negreg, "--negreg");
    const skipsNothing = unwanted.source === new RegExp("").source;
    const isPruned = compileGlobs(withAlternatives(prune ?? [], "--prune"), "--prune", context);
    const report = makeReporter(onError, context);
    const root = toRaw(folder);
    requireFolder(root, "folder");

    const changed: string[] = [];
    let done = 0;
    for await (const visit of walkTree(root, { enter: (path) => isPruned?.(path, true) !== true })) {
      if (visit.kind === "unreadable") {
        report(`Cannot read ${quotePath(joinPath(root, visit.folder))}`, visit.error);
      }
      if (visit.kind !== "entries") continue;
      for (const { name, kind } of listEntries(visit)) {
        const path = joinPath(visit.folder, name);
        const text = toText(path);
        if (kind !== "file" || !wanted.test(text) || (!skipsNothing && unwanted.test(text))) continue;
        context?.signal.throwIfAborted();
        context?.progress({ label: "Cleaning", done: done++, unit: "files" });
        try {
          if (await cleanFile(joinPath(root, path), CLEANERS[op], dryRun)) changed.push(text);
        } catch (error) {
          report(`Cannot clean ${quotePath(joinPath(root, path))}`, error);
        }
      }
    }
    return changed;
  }
}

/** @function */
export const cleanFiles = CleanCommand.cleanFiles;

async function cleanFile(path: RawPath, clean: (content: Buffer) => Buffer, dryRun: boolean): Promise<boolean> {
  const content = readText(path);
  if (content === undefined) return false;
  const cleaned = clean(content);
  if (cleaned.equals(content)) return false;
  if (!dryRun) await writeFileAtomically(toSystem(path), cleaned);
  return true;
}

/** A file's content, unless it is binary. The first bytes give most binary files away, however large they are. */
function readText(path: RawPath): Buffer | undefined {
  const file = fs.openSync(toSystem(path), "r");
  try {
    const head = Buffer.allocUnsafe(4000);
    if (head.subarray(0, fs.readSync(file, head, 0, head.length, 0)).includes(0)) return undefined;
    const content = fs.readFileSync(file);
    return content.includes(0) ? undefined : content;
  } finally {
    fs.closeSync(file);
  }
}
