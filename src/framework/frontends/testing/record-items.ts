import { isAsyncIterable, isIterable } from "../../util/cells.js";

/** Whether printing a result uses it up. */
export function isOneShot(result: unknown): result is object {
  return isAsyncIterable(result) || (isIterable(result) && "next" in result);
}

/** The same iterator, with all its other members, which also puts each item that is taken from it into `items`. */
export function recordItems(iterable: object, items: unknown[]): object {
  const keep = (item: unknown): unknown => {
    // A producer may fill the same buffer again.
    items.push(item instanceof Uint8Array ? Uint8Array.prototype.slice.call(item) : item);
    return item;
  };
  const recorders: Record<PropertyKey, unknown> = {
    *[Symbol.iterator]() {
      for (const item of iterable as Iterable<unknown>) yield keep(item);
    },
    async *[Symbol.asyncIterator]() {
      for await (const item of iterable as AsyncIterable<unknown>) yield keep(item);
    },
  };
  return new Proxy(iterable, {
    get(target, key) {
      const member: unknown = Reflect.get(target, key);
      if (typeof member !== "function") return member;
      return Object.hasOwn(recorders, key) ? recorders[key] : (member.bind(target) as unknown);
    },
  });
}
