import type { Integer } from "mytool";
/** What makes a draw repeatable. */
export interface SeedOptions {
    /**
     * Gives the same values on every run. Without it, each run differs.
     * @short S
     */
    readonly seed?: Integer;
}
/**
 * A source of uniform numbers in [0, 1), with 53 random bits each, read from an AES key stream.
 *
 * d3's own seeded source has 32 bits of state, and the seeds 1, 2 and 3 start it on nearly the same number.
 */
export declare function createSource(seed: number | undefined): () => number;
