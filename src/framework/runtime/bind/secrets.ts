// Finds the texts that must never be shown, and hides them.
import { isSecret } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec } from "../../spec/types.js";
import { listTexts, parseRawValue, type RawValue, type RawValues } from "./raw-values.js";

export function listSecrets(spec: CommandSpec, rawValues: RawValues): string[] {
  return spec.inputs.filter(isSecret).flatMap((input) => {
    const raw = rawValues.get(input.name);
    return raw ? listSecretTexts(input, raw) : [];
  });
}

/** Each text as it was given and as the function gets it, which may be a part of a word: `key=value`, or JSON. */
export function listSecretTexts({ type }: InputSpec, raw: RawValue): string[] {
  const words = listTexts(raw.kind === "words" ? raw.words : raw.data);
  try {
    return [...words, ...listTexts(parseRawValue(type, raw, {}))];
  } catch {
    return words;
  }
}

/** Also finds a secret that has been put into JSON or a URL, or indented line by line as in a stack. */
export function maskSecrets(text: string, secrets: readonly string[]): string {
  const spellings = secrets.flatMap((secret) => [
    secret,
    JSON.stringify(secret).slice(1, -1),
    encodeURIComponent(Buffer.from(secret).toString()),
    new URLSearchParams({ s: secret }).toString().slice(2),
    ...secret.split(/\r?\n/).filter((line) => line.length >= 8),
  ]);
  const longestFirst = spellings.filter((secret) => secret !== "").sort((a, b) => b.length - a.length);
  return longestFirst.reduce((masked, secret) => masked.replaceAll(secret, "***"), text);
}

/**
 * Marks an error in mytool's own words, in which any text from elsewhere is masked already. Masking it again would
 * garble it wherever a short secret, such as `e`, happens to occur.
 */
export function markMasked<Failure extends Error>(error: Failure): Failure {
  return Object.defineProperty(error, "isMasked", { value: true });
}
