/** docs/schema.md says what each means. Programs read these words, so they are kept. */
export type BreakKind =
  | "renamed-program"
  | "removed-command"
  | "removed-flag"
  | "removed-alias"
  | "removed-short"
  | "removed-env"
  | "changed-meaning"
  | "displaced-global"
  | "newly-required"
  | "newly-conflicting"
  | "narrowed-type"
  | "narrowed-choice"
  | "narrowed-range"
  | "changed-default"
  | "changed-positionals"
  | "changed-parsing"
  | "newly-destructive";

/** A doubt is a change that may break a script, where only the author can tell. */
export interface Change {
  readonly kind: BreakKind | "doubt";
  readonly message: string;
}

export interface Finding extends Change {
  /** Its earlier name. Empty for the program as a whole. */
  readonly command: string;
}

export interface Break extends Finding {
  readonly kind: BreakKind;
}
