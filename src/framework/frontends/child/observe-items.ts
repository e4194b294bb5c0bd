// Watches the items of an iterable as other code reads them. It is how a download gets the data that `present` uses up.
import { isAsyncIterable } from "../../util/cells.js";

type Sequence = Iterable<unknown> | AsyncIterable<unknown>;
type AnyIterator = Iterator<unknown> | AsyncIterator<unknown>;
type Step = IteratorResult<unknown>;

export interface Observation {
  /** What to read in place of the sequence. It is the sequence itself, unless that is frozen. */
  readonly sequence: Sequence;
  /** How far the furthest pass has come. */
  readonly progress: "unread" | "partial" | "complete";
  stop(): void;
}

/**
 * The sequence is changed in place rather than wrapped, since `present` may rely on its identity, its class or its
 * other properties. Nothing is read ahead, so the command does the same work as it does in a terminal.
 */
export function observeItems(original: Sequence, onItem: (item: unknown) => void): Observation {
  const state = { isStopped: false, progress: "unread" as Observation["progress"], seenCount: 0 };
  const watchSteps = (iterator: AnyIterator): PropertyDescriptor => {
    const next = iterator.next.bind(iterator) as (...args: unknown[]) => Step | Promise<Step>;
    let position = 0;
    const note = (step: Step): Step => {
      if (state.isStopped) return step;
      state.isStopped = step.done === true;
      state.progress = step.done ? "complete" : "partial";
      // Another pass over a collection starts with the items that were seen already.
      if (!step.done && ++position > state.seenCount) {
        state.seenCount++;
        onItem(step.value);
      }
      return step;
    };
    const value = (...args: unknown[]): Step | Promise<Step> => {
      const step = next(...args);
      return step instanceof Promise ? step.then(note) : note(step);
    };
    return { value, configurable: true, writable: true };
  };

  const key = isAsyncIterable(original) ? Symbol.asyncIterator : Symbol.iterator;
  const open = (Reflect.get(original, key) as () => AnyIterator).bind(original);
  const watched = new WeakSet<AnyIterator>();
  const watchPass = (): AnyIterator => {
    const iterator = open();
    // Some iterables, such as a pipe, give the same iterator each time.
    if (watched.has(iterator)) return iterator;
    watched.add(iterator);
    return override(iterator, "next", watchSteps(iterator));
  };
  const sequence = isIterator(original)
    ? override(original, "next", watchSteps(original))
    : override(original, key, { value: watchPass, configurable: true, writable: true });
  return {
    sequence,
    get progress() {
      return state.progress;
    },
    stop: () => void (state.isStopped = true),
  };
}

/** Whether reading a sequence uses it up, as it does a generator. */
export function isIterator(sequence: Sequence): sequence is Sequence & AnyIterator {
  return "next" in sequence && typeof sequence.next === "function";
}

/** Replaces a method of an object. For a frozen object, it gives a proxy that has the replacement. */
function override<Target extends object>(target: Target, key: PropertyKey, method: PropertyDescriptor): Target {
  if (Reflect.defineProperty(target, key, method)) return target;
  const proxy: Target = new Proxy(Object.create(target) as Target, {
    get(_, name): unknown {
      if (name === key) return method.value;
      const value: unknown = Reflect.get(target, name);
      if (typeof value !== "function") return value;
      return (...args: unknown[]): unknown => {
        const result: unknown = Reflect.apply(value, target, args);
        return result === target ? proxy : result;
      };
    },
  });
  return proxy;
}
