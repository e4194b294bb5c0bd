import { type SeedOptions } from "../common/random-source.js";
/** One parcel. Its times are the shop's wall clock, in ISO 8601 with no zone. */
export interface Parcel {
    /** When it was ordered. */
    readonly commande: string;
    /** The opening hours spent preparing it. */
    readonly true_duration: number;
    /** When it was ready. */
    readonly reception: string;
}
/** The shop, and the period to simulate. A date's UTC fields are read as the shop's wall clock. */
export interface DurationSellingOptions extends SeedOptions {
    /**
     * The first day of orders.
     * @defaultValue a year ago
     */
    readonly dateBegin?: Date;
    /**
     * The day on which orders stop, itself excluded.
     * @defaultValue today
     */
    readonly dateEnd?: Date;
    /**
     * The mean count of orders in a day.
     * @minimum 0
     */
    readonly meanPerDay?: number;
    /**
     * The standard deviation of that count.
     * @minimum 0
     */
    readonly sigmaPerDay?: number;
    /**
     * Seven multipliers of the mean, Monday first. The shop is closed on a day with 0.
     * @minimum 0
     */
    readonly weekPattern?: readonly [number, number, number, number, number, number, number];
    /**
     * The hour at which the shop opens: 8.5 is half past eight.
     * @minimum 0
     * @maximum 24
     */
    readonly hourBegin?: number;
    /**
     * The hour at which it closes.
     * @minimum 0
     * @maximum 24
     */
    readonly hourEnd?: number;
    /** The shape of the gamma distribution of the time to prepare a parcel. */
    readonly gammaK?: number;
    /** The scale of that distribution, in hours. */
    readonly gammaTheta?: number;
}
/**
 * Simulates the parcels that a shop prepares: when each is ordered, how long it takes and when it is ready.
 *
 * @remarks
 * A day's count of orders is Gaussian, floored at 0, and the orders are uniform over the opening hours. Preparing one
 * takes a gamma-distributed time, 10 hours at most, that runs only while the shop is open.
 *
 * @returns The parcels by time of order, drawn as they are read.
 * @example
 * `mytool datasets duration-selling --date-begin 2024-01-01 --date-end 2024-02-01 --seed 1`
 * @command datasets duration-selling
 */
export declare function durationSelling({ dateBegin, dateEnd, meanPerDay, sigmaPerDay, weekPattern, hourBegin, hourEnd, gammaK, gammaTheta, seed, }?: DurationSellingOptions): IterableIterator<Parcel>;
