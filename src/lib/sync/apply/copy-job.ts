import type { RawPath } from "../walk/paths.js";

/** One file to copy, by whole paths. */
export interface CopyJob {
  readonly source: RawPath;
  readonly temporary: RawPath;
  /** What the temporary file is renamed to. Without it, that is left to the caller. */
  readonly target?: RawPath;
}

export type CopyResult =
  /** `size` and `mtime` are those of the version copied. `refusal` is why its mode or time could not be set. */
  | { readonly kind: "copied"; readonly size: number; readonly mtime: number; readonly refusal: unknown }
  | { readonly kind: "unreadable" | "unwritable"; readonly error: unknown }
  | { readonly kind: "changing" | "cancelled" };

/** In the order of the addon's numbers for them. */
export const COPY_OUTCOMES = ["copied", "unreadable", "unwritable", "changing", "cancelled"] as const;
