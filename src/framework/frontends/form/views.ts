// Describes a program and its commands for the page.
import { homedir } from "node:os";
import { sep } from "node:path";
import { peekValue } from "../../runtime/bind/raw-values.js";
import { formatDefault, formatUsage } from "../../runtime/help/describe-input.js";
import { readSpec } from "../../runtime/program/build-layout.js";
import { formatInvocation, nameProgram, type CommandEntry, type Program } from "../../runtime/program/program.js";
import { collectSearchText } from "../../runtime/program/search-commands.js";
import { listUnions } from "../../spec/arguments.js";
import { findInput } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec } from "../../spec/types.js";
import { formatBound, toWords } from "../../spec/values/convert.js";
import { labelType } from "../../spec/values/kinds.js";
import type { Settings } from "./check.js";
import { layOutForm } from "./layout.js";
import type { CommandView, ListedCommand, Opening, ProgramView } from "./protocol.js";
import { UPLOAD_LIMITS } from "./uploads.js";

export function viewProgram(program: Program, opening: Opening): ProgramView {
  const [folder, home] = [process.cwd(), homedir()];
  return {
    name: nameProgram(program),
    version: program.version,
    description: program.description,
    folder: `${folder}${sep}`.startsWith(`${home}${sep}`) ? `~${folder.slice(home.length)}` : folder,
    topics: program.topics,
    commands: program.commands.filter(({ hidden }) => !hidden).map((entry) => listCommand(program, entry)),
    main: program.main,
    opening,
    maxUploadBytes: UPLOAD_LIMITS.fileBytes,
  };
}

function listCommand({ topics }: Program, entry: CommandEntry): ListedCommand {
  const { id, aliases, summary, keywords, group, owner, builtIn } = entry;
  const listed = { id, aliases, summary, keywords, group, owner, isFramework: builtIn !== undefined };
  try {
    return { ...listed, details: collectSearchText(readSpec(entry), topics) };
  } catch {
    // A damaged build is reported when one of its commands is opened.
    return listed;
  }
}

export function viewCommand(
  program: Program,
  spec: CommandSpec,
  { rawValues, inEnvironment }: Settings,
  latestRun: number | undefined,
): CommandView {
  const { id, summary, remarks, returns, deprecated, examples } = spec;
  const selectors = listUnions(spec).flatMap(({ selector }) => (selector ? findInput(spec, selector) : []));
  return {
    ...{ id, summary, remarks, returns, deprecated, examples, latestRun },
    usage: `${formatInvocation(program, id)} ${formatUsage(spec)}`.trimEnd(),
    effect: spec.destructive ? "destructive" : spec.writes ? "writes" : undefined,
    fields: spec.inputs.map((input) => ({
      ...input,
      typeLabel: labelType(input.type),
      defaultLabel: formatDefault(input),
      isPositional: spec.positionals.includes(input.name),
      isInEnvironment: inEnvironment.has(input.name),
      configOrigin: inEnvironment.has(input.name) ? undefined : rawValues.get(input.name)?.origin,
      limits: describeLimits(input),
    })),
    sections: layOutForm(spec),
    selections: selectors.flatMap((input) => {
      const value = peekValue(input, rawValues.get(input.name));
      return value === undefined ? [] : [[input.name, toWords(input.type, value)] as const];
    }),
  };
}

function describeLimits(input: InputSpec): string[] {
  const { type, minimum, maximum, exclusiveMinimum, exclusiveMaximum, minLength, maxLength } = input;
  const bound = (value: number | undefined): string | undefined =>
    value === undefined ? undefined : formatBound(type, value);
  const range = (least: string | number | undefined, greatest: string | number | undefined): string | undefined => {
    if (least === undefined) return greatest === undefined ? undefined : `≤ ${greatest}`;
    return greatest === undefined ? `≥ ${least}` : least === greatest ? String(least) : `${least} to ${greatest}`;
  };
  const length = range(minLength, maxLength);
  return [
    exclusiveMinimum !== undefined && `> ${bound(exclusiveMinimum)}`,
    range(bound(minimum), bound(maximum)),
    exclusiveMaximum !== undefined && `< ${bound(exclusiveMaximum)}`,
    length && `${length} characters`,
    input.exists && "must exist",
  ].filter((limit) => typeof limit === "string");
}
