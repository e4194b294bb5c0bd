import type { Pair } from "../plan/pair.js";
import { toOperation, type Plan } from "../plan/plan.js";
import type { SyncOptions } from "../sync-options.js";
import { joinPath, toText } from "../walk/paths.js";
import { Outcome } from "./outcome.js";

/** Hands each step to the caller's `operations`, in an order in which they can be made. */
export async function delegatePlan(
  plan: Plan,
  pair: Pair,
  operations: NonNullable<SyncOptions["operations"]>,
  signal: AbortSignal | undefined,
): Promise<Outcome> {
  const { steps, obstacles } = plan;
  const additions = steps.filter(({ action }) => action !== "delete");
  const ordered = new Set([
    ...additions.flatMap((step) => [...(obstacles.get(step.path) ?? []), step]),
    ...steps.filter(({ action }) => action === "delete").reverse(),
  ]);
  const outcome = new Outcome(plan);
  for (const step of ordered) {
    if (signal?.aborted) break;
    if ([step, ...(obstacles.get(step.path) ?? [])].some((each) => plan.withheld.has(each))) continue;
    const source = toText(joinPath(pair.source, step.path));
    const destination = toText(joinPath(pair.destination, step.path));
    try {
      const answer = await operations({ ...toOperation(step), source, destination });
      if (answer !== false) outcome.made.add(step);
      if (answer !== true) outcome.unconfirmed.add(step);
    } catch (error) {
      outcome.fail(step, "failed in the operations callback", error);
    }
  }
  return outcome;
}
