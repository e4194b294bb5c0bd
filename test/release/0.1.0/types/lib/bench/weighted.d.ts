/** A value and its weight, held in C++. It never changes: each operation gives a new one. */
export interface Weighted<Self> {
    /** The value. */
    readonly value: number;
    /** Its weight. */
    readonly weight: number;
    /** Adds each part. With a number n, gives (value + n, weight + 1). */
    add(other: Self | number): Self;
    /** Subtracts each part. With a number n, gives (value - n, weight - 1). */
    subtract(other: Self | number): Self;
    /** Multiplies each part. With a number n, gives (value × n, weight × n). */
    multiply(other: Self | number): Self;
    /** Divides each part. With a number n, gives (value / n, weight / n). */
    divide(other: Self | number): Self;
    /** Compares value × other.weight with other.value × weight: -1 when less, 0 when equal, 1 when more, else NaN. */
    compare(other: Self): number;
}
/** Makes a weighted number. The weight is 1 by default. */
export type WeightedClass<Instance> = new (value: number, weight?: number) => Instance;
/** A value and a weight in double precision. */
export interface WeightedDouble extends Weighted<WeightedDouble> {
    /** Keeps the two classes apart, as they do not mix. */
    readonly [Symbol.toStringTag]: "WeightedDouble";
}
/** A value and a weight that are rounded to float32 at every step. */
export interface WeightedFloat extends Weighted<WeightedFloat> {
    /** Keeps the two classes apart, as they do not mix. */
    readonly [Symbol.toStringTag]: "WeightedFloat";
}
/** The class of weighted numbers in double precision. */
export declare const WeightedDouble: WeightedClass<WeightedDouble>;
/** The class of weighted numbers in float32. */
export declare const WeightedFloat: WeightedClass<WeightedFloat>;
