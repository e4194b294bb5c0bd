import type { AsyncLocalStorage } from "node:async_hooks";
import type { ParameterOptions } from "../../api/options.js";

/** How long a completer may take, since a person is waiting at the keyboard. */
export const COMPLETER_LIMIT_MS = 3000;
const MAX_VALUES = 10_000;

/**
 * The values of an author's completer that start with the prefix. One that fails or takes too long offers nothing.
 *
 * @param known - What `parseKnownValues` gives.
 */
export async function callCompleter(
  complete: ParameterOptions["complete"],
  prefix: string,
  known: Readonly<Record<string, unknown>> = {},
): Promise<string[]> {
  if (complete === undefined) return [];
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<string[]>((resolve) => (timer = setTimeout(resolve, COMPLETER_LIMIT_MS, [])));
  const end = Date.now() + COMPLETER_LIMIT_MS;
  try {
    return await withoutPrinting(async () => {
      const values = new Set<string>();
      for (const value of await Promise.race([complete(prefix, known), late])) {
        if (String(value).startsWith(prefix)) values.add(String(value));
        if (values.size >= MAX_VALUES || Date.now() > end) break;
      }
      return [...values];
    });
  } catch {
    return [];
  } finally {
    clearTimeout(timer);
  }
}

/** It exists while any completer is running. Calls overlap as the user types. */
let muting:
  { count: number; readonly scope: AsyncLocalStorage<true>; readonly write: NodeJS.WriteStream["write"] } | undefined;

/**
 * Discards what the work writes to stdout, which is no part of a command's result, nor of a shell's answer. Other code
 * still prints: a slow completer may outlast its question, and run beside the command.
 */
async function withoutPrinting<Result>(work: () => Promise<Result>): Promise<Result> {
  const { stdout } = process;
  if (muting === undefined) {
    const scope = new (process.getBuiltinModule("node:async_hooks").AsyncLocalStorage)<true>();
    const { write } = (muting = { count: 0, scope, write: stdout.write });
    stdout.write = (...args: unknown[]) => scope.getStore() ?? (Reflect.apply(write, stdout, args) as boolean);
  }
  const { scope, write } = muting;
  muting.count++;
  try {
    return await scope.run(true, work);
  } finally {
    if (--muting.count === 0) {
      [stdout.write, muting] = [write, undefined];
      // While it is enabled, every promise is slower.
      scope.disable();
    }
  }
}
