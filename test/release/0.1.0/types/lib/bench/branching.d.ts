import { type Scenario } from "./native.js";
import { type Settings, type Timing } from "./race.js";
import { type ExecutionStat, type MeasureOptions } from "./sampler.js";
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
/**
 * Times, inside C++, one way to count the values at or above a threshold.
 *
 * @param scenario - A, B, C and E branch; the others do not.
 * @param values - The values, of which none is NaN. They are not copied.
 * @param threshold - What each is compared with, exactly: it is not rounded to float32.
 * @param options - How much to measure.
 */
export declare function measureScenario(scenario: Scenario, values: Float32Array, threshold: number, options?: MeasureOptions): ScenarioStat;
export declare function raceScenarios(threshold: number, settings: Settings): Promise<BranchingTiming[]>;
