// Compares two measurements, and says no more about their ratio than their noise supports.
import type { Timing } from "./compare.js";
import type { NetTime } from "./sampler.js";

/**
 * The ratio of two times: a figure if both are steady, a bound if they are noisy but still clearly differ, and
 * otherwise unknown.
 */
export type Ratio =
  { readonly kind: "about" | "above" | "below"; readonly value: number } | { readonly kind: "unknown" };

/** A ratio is given as a figure only if its whole range is within this factor of it. */
const PRECISION = 1.15;
/** Times within this factor of each other are called the same. */
const SAME_SPEED = 1.15;

/** A row that was not measured by `bench` has only its wall-clock times. */
export function readNetTime({ median, netTime = median, netLow = null, netHigh = null }: Timing): NetTime {
  return { netTime, netLow, netHigh };
}

/** The range that the ratio of two times may have: from one's lower quartile over the other's upper, to the reverse. */
export function findRatio(timing: Timing, baseline: Timing): Ratio {
  const [a, b] = [readNetTime(timing), readNetTime(baseline)];
  if (a.netLow === null || a.netHigh === null || b.netLow === null || b.netHigh === null) return { kind: "unknown" };
  const [low, value, high] = [a.netLow / b.netHigh, a.netTime / b.netTime, a.netHigh / b.netLow];
  if (value / low <= PRECISION && high / value <= PRECISION) return { kind: "about", value };
  if (low > SAME_SPEED) return { kind: "above", value: low };
  return high < 1 / SAME_SPEED ? { kind: "below", value: high } : { kind: "unknown" };
}

export function isNoisy(timing: Timing): boolean {
  const { netLow, netHigh } = readNetTime(timing);
  return netLow === null || netHigh === null || netHigh / netLow > PRECISION;
}

/** For a table: `4.1×`, `>3.2×`, `<0.50×` or `?`. */
export function formatRatio(ratio: Ratio): string {
  if (ratio.kind === "unknown") return "?";
  return `${{ about: "", above: ">", below: "<" }[ratio.kind]}${roundRatio(ratio)}×`;
}

/** For a sentence: "4.1 times as fast as", "at least 3.2 times as slow as", or undefined if the noise hides it. */
export function describeSpeed(timing: Timing, baseline: Timing): string | undefined {
  const isSlower = readNetTime(timing).netTime > readNetTime(baseline).netTime;
  const ratio = isSlower ? findRatio(timing, baseline) : findRatio(baseline, timing);
  if (ratio.kind === "unknown") return undefined;
  if (ratio.value <= SAME_SPEED) return "about as fast as";
  return `${ratio.kind === "about" ? "" : "at least "}${roundRatio(ratio)} times as ${isSlower ? "slow" : "fast"} as`;
}

/** Two significant digits. A bound is rounded outwards, so that it stays true. */
function roundRatio({ kind, value }: Extract<Ratio, { value: number }>): string {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1);
  const rounded = { about: Math.round, above: Math.floor, below: Math.ceil }[kind](value / unit) * unit;
  return rounded >= 10 ? rounded.toFixed(0) : rounded.toPrecision(2);
}
