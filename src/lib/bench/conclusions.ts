// The sentence that ends each benchmark. It is made from the figures, and claims only what their noise supports.
import type { BranchingTiming } from "./branching.js";
import type { Timing } from "./compare.js";
import type { DotTiming } from "./dot.js";
import { describeSpeed, findRatio, readNetTime } from "./ratio.js";
import type { SumTiming } from "./sum.js";

export type MeasuredDot = Extract<DotTiming, { kind: "measured" }>;

export interface OrderPair {
  readonly sorted: BranchingTiming;
  readonly shuffled: BranchingTiming;
}

const TOO_NOISY = "The samples are too few or too noisy to show";

export function concludeBranching(pairs: readonly OrderPair[]): string {
  const branches = ({ sorted }: OrderPair): boolean => sorted.statement.startsWith("if ");
  const withIf = describeShuffling(pairs.filter(branches));
  const without = describeShuffling(pairs.filter((pair) => !branches(pair)));
  if (withIf === undefined && without === undefined) return `${TOO_NOISY} what shuffling costs.`;
  if (without === undefined)
    return `On shuffled values, an if is ${withIf} on sorted ones; noise hides the effect on branchless code.`;
  if (withIf === undefined)
    return `On shuffled values, branchless code is ${without} on sorted ones; noise hides the effect on an if.`;
  return `On shuffled values, an if is ${withIf} on sorted ones, while branchless code is ${without.replace(/ as$/, "")}.`;
}

/** Describes the median scenario of a group, if the ratios of at least half of the group are known. */
function describeShuffling(pairs: readonly OrderPair[]): string | undefined {
  const slowdown = ({ sorted, shuffled }: OrderPair): number =>
    readNetTime(shuffled).netTime / readNetTime(sorted).netTime;
  const known = pairs.filter(({ sorted, shuffled }) => findRatio(shuffled, sorted).kind !== "unknown");
  const middle = known.sort((a, b) => slowdown(a) - slowdown(b))[known.length >> 1];
  return middle && known.length * 2 >= pairs.length ? describeSpeed(middle.shuffled, middle.sorted) : undefined;
}

/** Speaks of the last size, where there are several. */
export function concludeDots(rows: readonly MeasuredDot[]): string {
  const [scalar, dot, javascript] = ["scalar", "dot", "javascript"].map((name) =>
    rows.findLast((row) => row.kernel === name)!,
  ) as [MeasuredDot, MeasuredDot, MeasuredDot];
  const compareWith = (baseline: Timing, name: string): string[] => {
    const speed = describeSpeed(dot, baseline);
    return speed === undefined ? [] : [`${speed} ${name}`];
  };
  const findings = [...compareWith(scalar, "a scalar C++ loop"), ...compareWith(javascript, "plain JavaScript")];
  if (findings.length === 0) return `${TOO_NOISY} which is faster.`;
  return `On ${countValues(dot.size)}, dot is ${findings.join(", and ")}.`;
}

export function concludeSums(float: SumTiming, double: SumTiming): string {
  const speed = describeSpeed(double, float);
  const time = speed === undefined ? "their times are too noisy to compare" : `the double is ${speed} the float`;
  return `The float sum is ${describeAccuracy(float)} and the double sum is ${describeAccuracy(double)}; ${time}.`;
}

function describeAccuracy({ relativeError }: SumTiming): string {
  if (relativeError === 0) return "exact";
  const digits = Math.floor(-Math.log10(relativeError));
  return digits < 2 ? `off by ${Math.round(relativeError * 100)}%` : `right to ${digits} digits`;
}

export function countValues(size: number): string {
  return size === 1 ? "1 value" : `${size.toLocaleString("en")} values`;
}
