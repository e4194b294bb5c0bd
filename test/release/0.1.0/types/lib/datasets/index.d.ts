/**
 * Generates random data sets that a seed makes repeatable.
 *
 * @topic datasets
 * @module mytool/datasets
 */
export { gamma, rand, randn, type Sample } from "./distributions.js";
export { durationSelling, type DurationSellingOptions, type Parcel } from "./duration-selling.js";
export type { SeedOptions } from "../common/random-source.js";
