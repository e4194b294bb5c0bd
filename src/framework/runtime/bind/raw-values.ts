import { UsageError } from "../../api/errors.js";

/** What the user gave for one input, before it is parsed, and where: `--boxes`, `$BOXES`, `"boxes" in shop.toml`. */
export type RawValue =
  | { readonly kind: "words"; readonly words: readonly string[]; readonly origin: string }
  | { readonly kind: "data"; readonly data: unknown; readonly origin: string };

/** By input name. */
export type RawValues = ReadonlyMap<string, RawValue>;

export interface Problem {
  readonly kind: "missing" | "invalid" | "syntax";
  /** The input that it concerns, if any. */
  readonly input?: string;
  readonly message: string;
}

/** A usage error that lists each problem, so that a form can show them beside their fields. */
export class BindError extends UsageError {
  constructor(readonly problems: readonly Problem[]) {
    super([...new Set(problems.map(({ message }) => message))].join("\n"));
  }
}
