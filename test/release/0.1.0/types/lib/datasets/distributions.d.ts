import { type Integer } from "mytool";
import { type SeedOptions } from "../common/random-source.js";
/** One step along an array's first dimension: a number, or an array with the remaining dimensions. */
export type Sample = number | Sample[];
/**
 * Draws numbers from a gamma distribution.
 *
 * @remarks
 * Their mean is shape × scale, and their variance is shape × scale².
 *
 * @param shape - The shape k, above 0.
 * @param scale - The scale θ, above 0.
 * @param size - How many numbers to draw.
 * @param options - The seed.
 * @returns The numbers, drawn as they are read.
 * @example
 * `mytool datasets gamma 6 0.25 10000 --seed 1 --plot`
 * @command datasets gamma
 */
export declare function gamma(shape: number, scale?: number, size?: Integer, options?: SeedOptions): IterableIterator<number>;
/**
 * Draws an array of uniform numbers, from 0 up to but not including 1.
 *
 * @param dimensions - The length of each dimension: `3 2` gives three rows of two numbers.
 * @param options - The seed.
 * @returns The steps along the first dimension, drawn as they are read.
 * @example
 * `mytool datasets rand 3 2 --seed 1`
 * @command datasets rand
 */
export declare function rand(dimensions?: readonly Integer[], options?: SeedOptions): IterableIterator<Sample>;
/**
 * Draws an array of normal numbers, with mean 0 and deviation 1.
 *
 * @param dimensions - The length of each dimension: `3 2` gives three rows of two numbers.
 * @param options - The seed.
 * @returns The steps along the first dimension, drawn as they are read.
 * @example
 * `mytool datasets randn 10000 --seed 1 --plot`
 * @command datasets randn
 */
export declare function randn(dimensions?: readonly Integer[], options?: SeedOptions): IterableIterator<Sample>;
