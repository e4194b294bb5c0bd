// Parses and validates the value of one input.
import { isSecret, listTypes, membersOf } from "../../spec/inspect.js";
import type { InputSpec, ValueType } from "../../spec/types.js";
import { Mismatch } from "../../spec/values/parse-scalar.js";
import { quoteForMessage } from "../../util/escape.js";
import { fs } from "../../util/files.js";
import type { Hooks } from "../program/implementation.js";
import { listTexts, parseRawValue, type RawValue } from "./raw-values.js";
import { listSecretTexts, maskSecrets } from "./secrets.js";

export type Checked =
  | { readonly kind: "value"; readonly value: unknown }
  | { readonly kind: "refused"; readonly reason: string; readonly message: string };

/**
 * In a refusal, `reason` suits a place beside the field, and `message` also names the value and its origin.
 *
 * @param secrets - The texts of the command's other secret inputs, to mask.
 */
export async function checkValue(
  input: InputSpec,
  raw: RawValue,
  hooks: Hooks,
  secrets: readonly string[] = [],
): Promise<Checked> {
  const { parse, validate } = hooks[input.key] ?? {};
  const mask = (text: string): string =>
    maskSecrets(text, isSecret(input) ? [...secrets, ...listSecretTexts(input, raw)] : secrets);
  const refuse = (reason: string, culprit?: unknown): Checked => ({
    kind: "refused",
    reason,
    message: describeInvalid(input, raw, reason, secrets, culprit),
  });
  try {
    const value = parseRawValue(input.type, raw, input.checkedBySchema ? { parse } : { ...input, parse });
    if (input.exists || input.type.kind === "stream") checkPaths(input.type, value);
    const reason = readVerdict(await validate?.(value as never), "it is not accepted.");
    return reason === undefined ? { kind: "value", value } : refuse(mask(reason));
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    if (!(error instanceof Mismatch)) return refuse(mask(reason));
    // In mytool's own wording, only what is quoted came from the user. A `cause` is the error of the author's parser.
    return refuse(error.cause === undefined ? reason.replace(/(?<=no key )"[^]*"/, mask) : mask(reason), error.culprit);
  }
}

/** The reason for which a `validate` function refused, or undefined if it did not. */
export function readVerdict(verdict: unknown, fallback: string): string | undefined {
  return verdict === false || typeof verdict === "string" ? verdict || fallback : undefined;
}

/** @param culprit - The part of the value that is wrong, where it is not the whole. */
export function describeInvalid(
  input: InputSpec,
  raw: RawValue,
  reason: string,
  secrets: readonly string[],
  culprit?: unknown,
): string {
  const datum = culprit ?? (raw.kind === "words" ? raw.words : raw.data);
  const text = maskSecrets(listTexts(datum).join(" "), secrets);
  const isText = typeof datum === "string" || (typeof datum === "object" && datum !== null);
  const shown = isSecret(input) ? "" : ` ${isText ? quoteForMessage(text) : text}`;
  return `Invalid value${shown} ${/^[-<]/.test(raw.origin) ? "for" : "from"} ${raw.origin}: ${reason}`;
}

/** `-` is standard input or output wherever a file may stand. A pipe or a device counts as a file. */
function checkPaths(type: ValueType, value: unknown): void {
  if (type.kind === "stream" && Array.isArray(value)) return;
  const types = listTypes(type);
  const takesFolder = types.some(({ kind }) => kind === "folder");
  const takesFile = !takesFolder || types.some(({ kind }) => kind === "file");
  const choices = types.flatMap((inner) => (inner.kind === "choice" ? inner.choices.map(({ value }) => value) : []));
  const wanted = takesFile && takesFolder ? "file or folder" : takesFile ? "file" : "folder";
  for (const path of listPaths(type, value)) {
    if (choices.includes(path) || (path === "-" && takesFile)) continue;
    const refuse = (reason: string): never => {
      throw Object.assign(new Mismatch(reason), { culprit: path });
    };
    let isFolder: boolean | undefined;
    try {
      isFolder = fs.statSync(path).isDirectory();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      refuse(
        code === "ENOENT" || code === "ENOTDIR" ? `there is no such ${wanted}.` : `it cannot be reached (${code}).`,
      );
    }
    if (isFolder ? !takesFolder : !takesFile) refuse(`it is a ${isFolder ? "folder" : "file"}, not a ${wanted}.`);
  }
}

/** The strings in a value that stand where its type has a path. */
function listPaths(type: ValueType, value: unknown): string[] {
  if (!listTypes(type).some(({ kind }) => kind === "file" || kind === "folder" || kind === "stream")) return [];
  if (typeof value !== "object" || value === null) return typeof value === "string" ? [value] : [];
  const entries = value instanceof Map || value instanceof Set ? [...value.entries()] : Object.entries(value);
  return (entries as [unknown, unknown][]).flatMap(([key, inner]) =>
    membersOf(type).flatMap((member) => {
      if (member.kind === "list") return listPaths(member.item, inner);
      if (member.kind === "map") return [...listPaths(member.key, key), ...listPaths(member.value, inner)];
      const part =
        member.kind === "tuple"
          ? (member.items[Number(key)] ?? member.rest)
          : member.kind === "object"
            ? member.fields.find((field) => field.key === key)?.type
            : undefined;
      return part ? listPaths(part, inner) : [];
    }),
  );
}
