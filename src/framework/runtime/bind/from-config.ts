import { UsageError } from "../../api/errors.js";
import { normalizeName, toKebabCase } from "../../spec/names.js";
import type { CommandSpec } from "../../spec/types.js";
import { isPlainObject } from "../../spec/values/parse-composite.js";
import { describeError } from "../../util/describe-error.js";
import { fs } from "../../util/files.js";
import { readSpec } from "../program/build-layout.js";
import type { CommandEntry, Program } from "../program/program.js";
import { parseConfig } from "./config-syntax.js";
import { readData } from "./from-data.js";
import type { RawValues } from "./raw-values.js";
import { overlayValues } from "./relations.js";

const MAX_SETTINGS_BYTES = 4 * 1024 * 1024;

/**
 * The values in a config file. Keys stand at the top, or in a section named for the topic or the command, which wins.
 * A key that is meant for another command of the program is passed over, and one that no command has is an error.
 */
export async function readConfig(
  program: Pick<Program, "commands">,
  spec: CommandSpec,
  path: string,
): Promise<RawValues> {
  const data = await parseConfig(path, readSettingsFile(path));
  if (!isPlainObject(data)) throw new UsageError(`${path} must hold keys with their values.`);

  let rawValues: RawValues = new Map();
  const isWithin = (id: string, section: string): boolean => section === "" || `${id} `.startsWith(`${section} `);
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
        section !== above &&
        isWithin(spec.id, section) &&
        (section !== spec.id || !namesInput(key) || Object.keys(value).every(namesInput));
      if (isOwnSection) sections.push([section, value]);
      else if (
        namesInput(key) ||
        !isPlainObject(value) ||
        !program.commands.some(({ id }) => isWithin(id, section)) ||
        section === above
      )
        own.push([key, value]);
    }
    // The other commands' specs are read only once a key is found that this command lacks.
    let otherNames: ReadonlySet<string> | undefined;
    const isForOthers = (name: string): boolean =>
      (otherNames ??= listFlagNames(program.commands.filter(({ id, builtIn }) => isWithin(id, above) && !builtIn))).has(
        name,
      );
    rawValues = overlayValues(spec, rawValues, readData(spec, Object.fromEntries(own), path, isForOthers));
    for (const [section, value] of sections) visit(value, section);
  };
  // Editors use this key to find a schema for the file.
  const { $schema: _, ...settings } = data;
  visit(settings, "");
  return rawValues;
}

/** Every flag of the commands, and each object above a dotted one as `db.`. */
function listFlagNames(commands: readonly CommandEntry[]): Set<string> {
  const names = commands.flatMap((entry) => {
    try {
      return readSpec(entry).inputs.flatMap(({ name, aliases }) => [name, ...aliases].map(normalizeName));
    } catch {
      // A damaged plugin must not stop another's command.
      return [];
    }
  });
  return new Set(
    names.flatMap((name) => [name, ...[...name.matchAll(/\./g)].map(({ index }) => name.slice(0, index + 1))]),
  );
}

/** It reads to the end rather than by the file's size, since the file may be a pipe. */
export function readSettingsFile(path: string): Buffer {
  const bytes = Buffer.allocUnsafe(MAX_SETTINGS_BYTES + 1);
  let length = 0;
  try {
    const descriptor = fs.openSync(path, "r");
    try {
      for (let count = 1; count > 0 && length < bytes.length; length += count)
        count = fs.readSync(descriptor, bytes, length, bytes.length - length, null);
    } finally {
      fs.closeSync(descriptor);
    }
  } catch (error) {
    throw new UsageError(`Cannot read the config file ${path}: ${describeError(error).message}`, { cause: error });
  }
  if (length > MAX_SETTINGS_BYTES) throw new UsageError(`${path} is too large: a config file holds 4 MiB at most.`);
  return bytes.subarray(0, length);
}
