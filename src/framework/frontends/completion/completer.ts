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
  const values = new Set<string>();
  const unmute = muteStdout();
  try {
    const late = new Promise<string[]>((resolve) => (timer = setTimeout(resolve, COMPLETER_LIMIT_MS, [])));
    const end = Date.now() + COMPLETER_LIMIT_MS;
    for (const value of await Promise.race([complete(prefix, known), late])) {
      if (String(value).startsWith(prefix)) values.add(String(value));
      if (values.size >= MAX_VALUES || Date.now() > end) break;
    }
    return [...values];
  } catch {
    return [];
  } finally {
    clearTimeout(timer);
    unmute();
  }
}

/** How many completers are running. Calls overlap while the user types. */
let running = 0;
let write: typeof process.stdout.write;

/** What a completer prints is no part of a command's result, nor of a shell's answer. */
function muteStdout(): () => void {
  if (running++ === 0) [write, process.stdout.write] = [process.stdout.write, () => true];
  return () => {
    if (--running === 0) process.stdout.write = write;
  };
}
