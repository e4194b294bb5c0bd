import { createSource } from "../common/random-source.js";
import { requireAddon, type Scenario } from "./native.js";
import { timeInTurns, visitSlices, type RunSettings, type Timing } from "./compare.js";
import { Sampler, type ExecutionStat, type MeasureOptions } from "./sampler.js";

/** A scenario's times, for one pass over the values, and what it counted. */
export interface ScenarioStat extends ExecutionStat {
  /** The values at or above the threshold. */
  readonly count: number;
}

/** One scenario on one order of the values. The baseline is A on sorted values. */
export interface BranchingTiming extends ScenarioStat, Timing {
  /** The scenario's letter. */
  readonly scenario: Scenario;
  /** The C++ that is timed. */
  readonly statement: string;
  /** The order of the values. */
  readonly order: "sorted" | "shuffled";
  /** How many values there are. */
  readonly size: number;
  /** What they are compared with. */
  readonly threshold: number;
}

/** As in native/bench/branching.cc. */
const STATEMENTS: readonly (readonly [Scenario, string])[] = [
  ["A", "if (v[i] >= th) ++nb"],
  ["B", "if (*it >= th) ++nb"],
  ["C", "if (*it >= th) nb++"],
  ["D", "nb += *it >= th ? 1 : 0"],
  ["E", "if (*it >= th) nb += 1"],
  ["F", "nb += (*it - th) >= 0 ? 1 : 0"],
  ["G", "nb += (*it - th) < 0 ? 1 : 0"],
  ["H", "nb += *it < th ? 1 : 0"],
  ["I", "nb += 1 ^ sign(*it - th)"],
  ["J", "nb += v[i] >= th ? 1 : 0"],
];

/**
 * Times, inside C++, one way to count the values at or above a threshold.
 *
 * @param scenario - A, B, C and E branch; the others do not.
 * @param values - The values, of which none is NaN. They are not copied.
 * @param threshold - What each is compared with, exactly: it is not rounded to float32.
 * @param options - How much to measure.
 */
export function measureScenario(
  scenario: Scenario,
  values: Float32Array,
  threshold: number,
  options: MeasureOptions = {},
): ScenarioStat {
  const native = requireAddon();
  const sampler = new Sampler(options);
  const count = native.timeScenario(scenario, values, threshold, 1).result;
  const unordered = values.findIndex(Number.isNaN);
  if (unordered >= 0)
    throw new RangeError(`values[${unordered}] is NaN, which is neither above nor below a threshold.`);
  while (!sampler.isDone) sampler.record(native.timeScenario(scenario, values, threshold, sampler.nextCalls).seconds);
  return { count, ...sampler.summarise() };
}

export async function compareScenarios(threshold: number, settings: RunSettings): Promise<BranchingTiming[]> {
  const native = requireAddon();
  const { size } = settings;
  const draw = createSource(settings.seed);
  const arrays = { sorted: new Float32Array(size), shuffled: new Float32Array(size) };
  await visitSlices("Shuffling", settings, (start, end) => {
    for (let index = start; index < end; index++) {
      const other = Math.floor(draw() * (index + 1));
      arrays.shuffled[index] = arrays.shuffled[other] ?? 0;
      arrays.shuffled[other] = arrays.sorted[index] = index;
    }
  });
  const variants = STATEMENTS.flatMap(([scenario, statement]) =>
    (["sorted", "shuffled"] as const).map((order) => ({
      names: { scenario, statement, order },
      bytes: arrays[order].byteLength,
      time: (calls: number) => native.timeScenario(scenario, arrays[order], threshold, calls),
    })),
  );
  const measurements = await timeInTurns(variants, settings);
  return measurements.map(({ variant, result, timing }) => ({
    ...variant.names,
    size,
    threshold,
    count: result,
    ...timing,
  }));
}
