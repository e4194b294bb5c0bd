// Sorts the rows of a table by one column, in steps short enough for the server to answer other requests meanwhile.
import { setImmediate } from "node:timers/promises";
import { isEmpty, toNumber, toSortKey } from "./cells.js";

/** How many rows are sorted or merged in one step. */
const STEP = 32_768;

/** The cells of one column, in the form in which they are compared. */
export class SortKeys {
  /** How many characters the text keys take in memory. */
  textLength = 0;
  readonly #numbers: Float64Array;
  readonly #texts: (string | undefined)[] = [];

  constructor(
    capacity: number,
    private readonly hasDecimalComma = false,
  ) {
    this.#numbers = new Float64Array(capacity);
  }

  push(cell: unknown): void {
    const number = toNumber(cell, this.hasDecimalComma);
    // An integer too long for a double keeps its digits, which tell it from others that round to the same.
    const isRounded = typeof cell === "string" && Math.abs(number) > Number.MAX_SAFE_INTEGER;
    const text = isEmpty(cell) || !(Number.isNaN(number) || isRounded) ? undefined : toSortKey(cell);
    this.#numbers[this.#texts.length] = number;
    this.#texts.push(text);
    this.textLength += text?.length ?? 0;
  }

  /** The positions of the cells, in order. The sort is stable. In both directions numbers come first and empty cells last. */
  sort(isDescending: boolean, signal?: AbortSignal): Promise<Uint32Array> {
    const [numbers, texts, direction] = [this.#numbers, this.#texts, isDescending ? -1 : 1];
    const compare = (a: number, b: number): number => {
      const x = numbers[a] as number;
      const y = numbers[b] as number;
      if (x < y) return -direction;
      if (x > y) return direction;
      if (Number.isNaN(x) !== Number.isNaN(y)) return Number.isNaN(x) ? 1 : -1;
      const first = texts[a];
      const second = texts[b];
      if (first === second) return 0;
      if (first === undefined || second === undefined) return first === undefined ? 1 : -1;
      return first < second !== x < 0 ? -direction : direction;
    };
    return mergeSort(texts.length, compare, signal);
  }
}

async function mergeSort(
  count: number,
  compare: (a: number, b: number) => number,
  signal: AbortSignal | undefined,
): Promise<Uint32Array> {
  let source = new Uint32Array(count).map((_, index) => index);
  let target = new Uint32Array(count);
  let untilPause = STEP;
  for (let width = 1; width < count; width *= 2) {
    for (let start = 0; start < count; start += 2 * width) {
      const middle = Math.min(start + width, count);
      const end = Math.min(start + 2 * width, count);
      for (let at = start, left = start, right = middle; at < end; at++) {
        const takesLeft =
          right === end || (left < middle && compare(source[left] as number, source[right] as number) <= 0);
        target[at] = source[takesLeft ? left++ : right++] as number;
        if (--untilPause > 0) continue;
        untilPause = await setImmediate(STEP);
        signal?.throwIfAborted();
      }
    }
    [source, target] = [target, source];
  }
  return source;
}
