import type { Integer } from "mytool";

interface QuoteOptions {
  /**
   * The tip.
   * @short T
   * @alias gratuity
   * @env DEPOT_TIP
   * @minimum 0
   * @maximum 5
   * @defaultValue 1
   */
  tip?: number;
  /** For staff. @hidden @short false */
  staff?: boolean;
  /** The old way. @deprecated Use --tip. */
  bonus?: number;
}

/**
 * Quotes a delivery with {@link Integer | whole} boxes.
 *
 * @remarks
 * The price is *not* rounded.
 * @param city - Where the parcel goes.
 * @param boxes - How many boxes.
 * @param base - Where it starts.
 * @defaultValue the depot
 * @param trace - Not offered.
 * @returns What was understood.
 * @example
 * `mytool tags quote 2 Lyon`
 * @command tags quote
 * @alias q
 * @positional boxes city
 * @skip trace
 * @short base B
 * @env city DEPOT_CITY
 * @minimum boxes 1
 * @maximum boxes 9
 */
export function quote(city: string, boxes: Integer, base = String("depot"), trace = false, options: QuoteOptions = {}) {
  return { city, boxes, base, trace, ...options };
}

/**
 * Is written in everyday JSDoc.
 * @param {string} name Who.
 * @param {object} options How.
 * @param options.loud Shouts.
 * @command tags jsdoc
 * @hidden
 * @writes
 * @deprecated Use quote.
 */
export function jsdoc(name: string, options: { loud?: boolean; /** How often. @default 2 */ times?: number } = {}) {
  return { name, ...options };
}

/** Asks first. @command tags clear
 * @destructive */
export const clear = () => "cleared";

/**
 * Asks first, unless it is a dry run.
 * @param dryRun - Changes nothing.
 * @command tags purge
 * @destructive unless dryRun
 */
export const purge = (dryRun = false) => ({ dryRun });

/**
 * Parses as argparse does.
 * @param folder - A folder.
 * @param fullname - Gives whole names.
 * @param recursive - Goes down.
 * @command tags legacy
 * @style argparse
 */
export const legacy = (folder = ".", fullname = false, recursive = true) => ({ folder, fullname, recursive });
