import { type CommandError, type Context, type FolderPath } from "mytool";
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
    /** Is given each file or folder that cannot be cleaned, and the work goes on. */
    readonly onError?: (error: CommandError) => void;
}
/**
 * Converts line ends or removes trailing blanks in the text files under a folder.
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
 * @command clean-files
 */
export declare function cleanFiles(folder?: FolderPath, { posreg, negreg, op, dryRun, onError }?: CleanOptions, context?: Context): Promise<string[]>;
