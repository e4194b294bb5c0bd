import { UsageError } from "mytool";

const PYTHON_SYNTAX = /\\.|\[(?:\\.|[^\]\\])*\]|\(\?P<|\(\?P=(\w+)\)/gs;
const PYTHON_EQUIVALENTS: Readonly<Record<string, string>> = { "\\A": "^", "\\Z": "$", "(?P<": "(?<" };
const REFERENCE = /\\(\d\d?)|\\g<(\w+)>|\$(\d\d?)|\$<(\w+)>|\$&|\$\$|\\\\/g;

/**
 * Compiles a regular expression that keeps no state between searches. Python's `(?P<name>`, `(?P=name)`, `\A`, `\Z`
 * and leading `(?i)` are understood.
 *
 * @param flag - The flag it came from, for the error.
 */
export function compileExpression(expression: RegExp | string, flag: string): RegExp {
  const { source, flags } = typeof expression === "string" ? { source: expression, flags: "" } : expression;
  const [inline = "", inlineFlags = ""] = /^\(\?([ims]+)\)/.exec(source) ?? [];
  const translated = source
    .slice(inline.length)
    .replace(PYTHON_SYNTAX, (all, name?: string) =>
      name === undefined ? (PYTHON_EQUIVALENTS[all] ?? all) : `\\k<${name}>`,
    );
  try {
    return new RegExp(translated, flags.replace(/[gy]/g, "") + inlineFlags);
  } catch (cause) {
    throw new UsageError(`${flag}: ${(cause as Error).message}.`, { cause });
  }
}

/** Makes a function that replaces every match. The replacement names groups as Python or as JavaScript does. */
export function compileSubstitution(expression: RegExp, replacement: string): (text: string) => string {
  // The empty alternative always matches, which shows what groups there are.
  const groups = new RegExp(`${expression.source}|`, expression.flags).exec("");
  const translated = replacement.replace(new RegExp(`${REFERENCE.source}|\\$`, "g"), (all, ...found: unknown[]) => {
    const group = found.slice(0, 4).find((part) => typeof part === "string");
    if (group === undefined) return all === "\\\\" ? "\\" : all === "$" ? "$$" : all;
    const isNumber = /^\d+$/.test(group);
    if (isNumber ? Number(group) >= (groups?.length ?? 0) : !(group in (groups?.groups ?? {}))) {
      throw new UsageError(`--sub-replace refers to ${all}, but --sub-pattern has no such group.`);
    }
    if (!isNumber) return `$<${group}>`;
    return Number(group) === 0 ? "$&" : `$${String(Number(group)).padStart(2, "0")}`;
  });
  const everywhere = new RegExp(expression, `${expression.flags}g`);
  return (text) => text.replace(everywhere, translated);
}
