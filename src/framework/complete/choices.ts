import { membersOf } from "../spec/inspect.js";
import type { ValueType } from "../spec/types.js";

/** The words of a type that can be listed. */
export function listChoices(type: ValueType): string[] {
  return membersOf(type).flatMap((member) => {
    if (member.kind === "choice") return member.choices.map(({ word }) => word);
    return member.kind === "boolean" ? ["true", "false"] : member.kind === "null" ? ["null"] : [];
  });
}
