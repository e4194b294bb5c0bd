// Offers the names of the chosen file's columns to shell completion, prompts and the form.
import { statSync } from "node:fs";
import type { FormatOptions } from "./options.js";
import { silentContext } from "./messages.js";
import { openTable } from "./sniff/open-table.js";

type Values = Readonly<Record<string, unknown>>;

const KEY_MODIFIERS = ["desc", "asc", "natural", "locale"];

/** Gives no names for a pipe, which a look would use up, or for a file that cannot be read. */
async function listColumns(values: Values): Promise<string[]> {
  const [file] = [values.file ?? values.files].flat();
  try {
    if (typeof file !== "string" || file === "-" || !statSync(file).isFile()) return [];
    const options = { ...(values as FormatOptions), types: undefined, dateFormat: undefined, nbLineGuess: 1 };
    const { columns, body } = await openTable(file, options, silentContext(), { pickUsed: () => [] });
    body.source.bytes.close();
    return columns.map(({ name }) => name);
  } catch {
    return [];
  }
}

export async function completeColumn(prefix: string, values: Values = {}): Promise<string[]> {
  return (await listColumns(values)).filter((name) => name.startsWith(prefix));
}

/** After a name and a colon, it offers what may follow them. */
export async function completeKey(prefix: string, values: Values = {}): Promise<string[]> {
  const names = await listColumns(values);
  const start = prefix.slice(0, prefix.lastIndexOf(":") + 1);
  const modified = names.some((name) => start.startsWith(`${name}:`)) ? KEY_MODIFIERS.map((word) => start + word) : [];
  return [...names, ...modified].filter((word) => word.startsWith(prefix));
}
