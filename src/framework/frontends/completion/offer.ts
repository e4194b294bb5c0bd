// The form's page imports this, so it uses nothing of Node.
import { membersOf } from "../../spec/inspect.js";
import type { ValueType } from "../../spec/types.js";

export interface Candidate {
  readonly word: string;
  readonly description?: string;
}

/** What may stand at the cursor. */
export interface Offer {
  /** The start of the current word that is no part of the value, such as `--speed=`. */
  readonly lead?: string;
  /** What may follow the lead. They need not match what is typed. */
  readonly candidates: readonly Candidate[];
  /** Paths are left to the shell, which knows `~`, variables and the user's settings. */
  readonly paths?: "file" | "folder" | undefined;
  /** Whether the word is the value of a flag, so that no command's name can stand there. */
  readonly isFlagValue?: boolean;
}

/** The words of a type that can be listed. */
export function listChoices(type: ValueType): string[] {
  return membersOf(type).flatMap((member) => {
    if (member.kind === "choice") return member.choices.map(({ word }) => word);
    return member.kind === "boolean" ? ["true", "false"] : member.kind === "null" ? ["null"] : [];
  });
}
