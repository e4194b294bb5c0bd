import { UsageError } from "mytool";
import { show } from "../messages.js";

/** Writes a number that is given as its digits, so that none is lost to a double on the way. */
export type NumberFormat = (normalised: string) => string;

/** Reads the usual part of Python's and d3's notation: `.2f`, `,d`, `.1%`, `.3g`, `.2e`. A bare `2` is `.2f`. */
export function compileNumberFormat(word: string): NumberFormat {
  const text = word.replace(/^\{:(.*)\}$|^%(.+)$/, "$1$2").replace(/^\d+$/, ".$&f");
  const [match, plus, comma, precision, kind = precision === undefined ? "" : "g"] =
    /^(\+)?(,)?(?:\.(1?\d|20))?([dfeg%])?$/.exec(text) ?? [];
  if (!match || (kind === "d" && precision !== undefined)) {
    throw new UsageError(`--number-format: ${show(word)} is not a format. Some that are: .2f  ,.0f  .1%  .3g  .2e`);
  }
  const digits = kind === "d" ? 0 : Number(precision ?? 6);
  const size: Intl.NumberFormatOptions =
    kind === ""
      ? { maximumSignificantDigits: 21 }
      : kind === "g"
        ? { maximumSignificantDigits: Math.max(digits, 1) }
        : { minimumFractionDigits: digits, maximumFractionDigits: digits };
  const format = new Intl.NumberFormat("en-US", {
    ...size,
    useGrouping: comma !== undefined,
    signDisplay: plus === undefined ? "negative" : "always",
    style: kind === "%" ? "percent" : "decimal",
    notation: kind === "e" ? "scientific" : "standard",
  });
  return (normalised) =>
    format
      .format(normalised as Intl.StringNumericLiteral)
      .replace(/E(-?)(\d+)/, (_, sign: string, power: string) => `e${sign || "+"}${power.padStart(2, "0")}`);
}
