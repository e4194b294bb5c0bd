import { countOf } from "../../util/units.js";
import type { Constraints } from "../types.js";
import { expected } from "./parse-scalar.js";

/** Every constraint, with the JSON Schema type that it applies to. */
export const CONSTRAINTS = {
  minimum: "number",
  maximum: "number",
  exclusiveMinimum: "number",
  exclusiveMaximum: "number",
  minLength: "string",
  maxLength: "string",
  pattern: "string",
} as const satisfies Record<keyof Constraints, "number" | "string">;

/** The constraints that are set and apply to one JSON Schema type. */
export function pickConstraints(constraints: Constraints, type: "number" | "string"): Constraints {
  const names = Object.keys(CONSTRAINTS) as (keyof Constraints)[];
  const set = names.filter((name) => CONSTRAINTS[name] === type && constraints[name] !== undefined);
  return Object.fromEntries(set.map((name) => [name, constraints[name]]));
}

/** A pattern is read as JSON Schema reads it, by code point, unless it is valid only without that rule, as `\-` is. */
export function compilePattern(pattern: string): RegExp {
  try {
    return new RegExp(pattern, "u");
  } catch {
    return new RegExp(pattern);
  }
}

/**
 * Refuses a number or a string that is outside the constraints. Any other value passes.
 *
 * @param formatBound - Writes a bound as the user would type it.
 */
export function checkConstraints(value: unknown, limits: Constraints, formatBound: (bound: number) => string): void {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, minLength, maxLength, pattern } = limits;
  if (typeof value === "number" || typeof value === "bigint") {
    if (minimum !== undefined && value < minimum) expected(`at least ${formatBound(minimum)}`);
    if (maximum !== undefined && value > maximum) expected(`at most ${formatBound(maximum)}`);
    if (exclusiveMinimum !== undefined && value <= exclusiveMinimum)
      expected(`more than ${formatBound(exclusiveMinimum)}`);
    if (exclusiveMaximum !== undefined && value >= exclusiveMaximum)
      expected(`less than ${formatBound(exclusiveMaximum)}`);
  } else if (typeof value === "string") {
    if (minLength !== undefined && [...value].length < minLength)
      expected(`at least ${countOf(minLength, "character")}`);
    if (maxLength !== undefined && [...value].length > maxLength)
      expected(`at most ${countOf(maxLength, "character")}`);
    if (pattern !== undefined && !compilePattern(pattern).test(value)) expected(`text that matches ${pattern}`);
  }
}
