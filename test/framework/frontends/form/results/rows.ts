import { onTestFinished } from "vitest";
import { RowSender } from "../../../../../src/framework/frontends/child/rows.js";
import { RowStore } from "../../../../../src/framework/frontends/form/results/row-store.js";

/** The items as the server has them once a child has sent them. */
export function storeOf(items: Iterable<unknown>): RowStore {
  const store = new RowStore();
  onTestFinished(() => store.close());
  const sender = new RowSender((event) => store.add(event), { set: "returned", isForTable: true });
  for (const item of items) sender.push(item);
  sender.end();
  return store;
}

export const repeat = <Item>(length: number, make: (index: number) => Item) =>
  Array.from({ length }, (_, index) => make(index));
