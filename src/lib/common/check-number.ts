import { UsageError } from "mytool";

/** The range of a number, which must also be finite. */
interface Bounds {
  readonly whole?: boolean;
  /** An exclusive minimum. */
  readonly above?: number;
  readonly minimum?: number;
  readonly maximum?: number;
}

/** Refuses a number outside its bounds. The command line checks its own values, so this is for a library's callers. */
export function checkNumber(name: string, value: number, { whole, above, minimum, maximum }: Bounds = {}): void {
  const refuse = (expected: string): never => {
    throw new UsageError(`${name} must be ${expected}, not ${typeof value === "string" ? `"${value}"` : value}.`);
  };
  if (!Number.isFinite(value)) refuse("a finite number");
  if (above !== undefined && value <= above) refuse(`above ${above}`);
  if (minimum !== undefined && value < minimum) refuse(`at least ${minimum}`);
  if (maximum !== undefined && value > maximum) refuse(`at most ${maximum}`);
  if (whole && !Number.isSafeInteger(value)) refuse("a whole number");
}
