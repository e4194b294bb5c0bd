import { UsageError } from "../../api/errors.js";
import { toKebabCase } from "../../spec/names.js";
import type { CommandSpec } from "../../spec/types.js";
import { isPlainObject } from "../../spec/values/parse-value.js";
import { describeError } from "../../util/describe-error.js";
import { fs } from "../../util/files.js";
import { parseConfig } from "./config-syntax.js";
import { readData } from "./from-data.js";
import type { RawValue, RawValues } from "./raw-values.js";

const MAX_CONFIG_BYTES = 4 * 1024 * 1024;

/**
 * The values in a config file. Keys stand at the top, or in a section named for the topic or the command, which wins.
 *
 * @param commandIds - All of the program's commands, whose sections are passed over.
 */
export async function readConfig(spec: CommandSpec, path: string, commandIds: readonly string[]): Promise<RawValues> {
  const data = await parseConfig(path, await readBytes(path));
  if (!isPlainObject(data)) throw new UsageError(`${path} must hold keys with their values.`);

  const rawValues = new Map<string, RawValue>();
  const isWithin = (id: string, section: string): boolean => `${id} `.startsWith(`${section} `);
  const namesInput = (key: string): boolean =>
    spec.inputs.some(({ name }) => `${name}.`.startsWith(`${toKebabCase(key)}.`));
  const visit = (object: Readonly<Record<string, unknown>>, above: string): void => {
    const own: [string, unknown][] = [];
    const sections: [string, Record<string, unknown>][] = [];
    for (const [key, value] of Object.entries(object)) {
      const section = `${above} ${toKebabCase(key)}`.trim();
      // `db: { host }` is the flag --db.host, even of a command named db.
      const isOwnSection =
        isPlainObject(value) &&
        isWithin(spec.id, section) &&
        (section !== spec.id || !namesInput(key) || Object.keys(value).every(namesInput));
      if (isOwnSection) sections.push([section, value]);
      else if (namesInput(key) || !isPlainObject(value) || !commandIds.some((id) => isWithin(id, section)))
        own.push([key, value]);
    }
    for (const [name, given] of readData(spec, Object.fromEntries(own), path)) rawValues.set(name, given);
    for (const [section, value] of sections) visit(value, section);
  };
  // Editors use this key to find a schema for the file.
  const { $schema: _, ...settings } = data;
  visit(settings, "");
  return rawValues;
}

/** In pieces, since the file may be a pipe, whose size is not known. */
async function readBytes(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of fs.createReadStream(path, { end: MAX_CONFIG_BYTES })) chunks.push(chunk as Buffer);
  } catch (error) {
    throw new UsageError(`Cannot read the config file ${path}: ${describeError(error).message}`, { cause: error });
  }
  const bytes = Buffer.concat(chunks);
  if (bytes.length > MAX_CONFIG_BYTES) throw new UsageError(`${path} is too large: a config file holds 4 MiB at most.`);
  return bytes;
}
