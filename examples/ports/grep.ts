#!/usr/bin/env -S mytool run
// The interface of GNU grep. It prints what it was given, and searches nothing.
import { command, type FilePath, type Integer } from "mytool";

interface Options {
  /** A pattern to search for. With one, every argument is a file. @short e @group Patterns @placeholder PATTERN */
  regexp?: string[];
  /** Takes the patterns from a file, one on each line. @short f @group Patterns @exists */
  file?: FilePath[];
  /** Reads patterns as extended regular expressions. @short E @group Patterns @conflicts fixedStrings perlRegexp */
  extendedRegexp?: boolean;
  /** Reads patterns as plain text. @short F @group Patterns @conflicts perlRegexp */
  fixedStrings?: boolean;
  /** Reads patterns as Perl's regular expressions. @short P @group Patterns */
  perlRegexp?: boolean;
  /** Ignores case. @short i @group Patterns */
  ignoreCase?: boolean;
  /** Matches whole words only. @short w @group Patterns */
  wordRegexp?: boolean;
  /** Selects the lines that do not match. @short v */
  invertMatch?: boolean;
  /** Searches folders too. @short r */
  recursive?: boolean;
  /** Searches only the files whose names match. @placeholder GLOB */
  include?: string[];
  /** Skips the folders whose names match. @placeholder GLOB */
  excludeDir?: string[];
  /** Stops after this many lines of each file. @short m @minimum 0 @placeholder NUM */
  maxCount?: Integer;
  /** Prints the number of lines in place of the lines. @short c @group Output */
  count?: boolean;
  /** Prints only the names of the files that match. @short l @group Output */
  filesWithMatches?: boolean;
  /** Numbers the lines. @short n @group Output */
  lineNumber?: boolean;
  /** Leaves the file's name off each line. @short h @group Output */
  noFilename?: boolean;
  /** Prints nothing, and answers by the exit code. @short q @alias silent @group Output */
  quiet?: boolean;
  /** Highlights the matches. @alias colour @group Output */
  color?: true | "always" | "never" | "auto";
  /** Prints this many lines after each match. @short A @minimum 0 @group Context @placeholder NUM */
  afterContext?: Integer;
  /** Prints this many lines before each match. @short B @minimum 0 @group Context @placeholder NUM */
  beforeContext?: Integer;
  /** Prints this many lines around each match. @short C @minimum 0 @group Context @placeholder NUM */
  context?: Integer;
}

export class Grep {
  /**
   * Prints the lines that match a pattern.
   * @param operands - The pattern, unless -e or -f gives it, and then the files.
   */
  @command({
    main: true,
    style: "gnu",
    readOnly: true,
    validate: ({ regexp, file }: Options, ...operands: string[]) =>
      Boolean(regexp ?? file ?? operands.length) || "Give a pattern.",
  })
  grep({ regexp, ...options }: Options, ...operands: string[]): object {
    const patterns = regexp ?? operands.splice(0, options.file ? 0 : 1);
    return { patterns, files: operands, ...options };
  }
}
