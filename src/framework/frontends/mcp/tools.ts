// Which commands are offered as tools, and how they are described.
import type { Tool } from "@modelcontextprotocol/server";
import { UsageError } from "../../api/errors.js";
import { formatDeprecation } from "../../runtime/help/describe-input.js";
import { readSpec } from "../../runtime/program/build-layout.js";
import type { CommandEntry, Program } from "../../runtime/program/program.js";
import { route } from "../../runtime/run/route.js";
import type { CommandSpec } from "../../spec/types.js";
import type { JsonSchema } from "../../spec/values/kinds.js";
import { describeError } from "../../util/describe-error.js";
import { quoteForMessage } from "../../util/escape.js";
import { didYouMean } from "../../util/suggest.js";
import { toolSchemaOf } from "./tool-schema.js";

/** The longest name that the strictest clients take. */
const MAX_NAME_LENGTH = 64;

export interface OfferedTool {
  readonly tool: Tool;
  readonly command: string;
  readonly mayWrite: boolean;
  /** The name of the input for each of the tool's keys that differs from it. */
  readonly inputNames: ReadonlyMap<string, string>;
}

export interface Catalogue {
  /** By tool name. */
  readonly offers: ReadonlyMap<string, OfferedTool>;
  /** Commands that `--allow` would add. */
  readonly withheld: readonly string[];
}

/** @param allowed - The commands that the user named. */
export function chooseTools(program: Program, allowed: readonly string[], warn: (message: string) => void): Catalogue {
  const named = new Set(allowed.map((name) => findAllowed(program, name)));
  const offers = new Map<string, OfferedTool>();
  const withheld: string[] = [];
  for (const entry of program.commands) {
    if (entry.hidden && !named.has(entry)) continue;
    try {
      const spec = readSpec(entry);
      if (spec.builtIn !== undefined) continue;
      // Nothing says what a hand-written oclif command does.
      const mayWrite = spec.writes === true || spec.destructive !== undefined || entry.handWritten !== undefined;
      if (mayWrite && !named.has(entry)) withheld.push(entry.id);
      else {
        const name = nameTool(entry.id, offers);
        const { schema, inputNames } = toolSchemaOf(spec);
        offers.set(name, { tool: describeTool(name, spec, schema, mayWrite), command: entry.id, mayWrite, inputNames });
      }
    } catch (error) {
      warn(`"${entry.id}" is not offered: ${describeError(error).message}`);
    }
  }
  return { offers, withheld };
}

/** A command is named as on the command line, or as its tool. */
function findAllowed({ commands }: Program, name: string): CommandEntry {
  const found = route({ commands }, name.trim().split(/\s+/), readSpec);
  const entry =
    found.kind === "command" && found.argv.length === 0
      ? found.command
      : commands.find(({ id }) => nameTool(id, new Map()) === name);
  const refuse = (reason: string): UsageError => new UsageError(`Cannot allow ${quoteForMessage(name)}: ${reason}`);
  if (entry === undefined) {
    const ids = commands.map(({ id }) => id);
    const inTopic = ids.find((id) => id.startsWith(`${name} `));
    throw refuse(
      inTopic
        ? `it is a topic. Name each command, as in --allow "${inTopic}".`
        : `there is no such command.${didYouMean(name, ids)}`,
    );
  }
  if (readSpec(entry).builtIn !== undefined) throw refuse("the framework's own commands are never offered.");
  return entry;
}

function nameTool(id: string, taken: ReadonlyMap<string, unknown>): string {
  const base = id.replace(/[^\w-]/g, "_").slice(0, MAX_NAME_LENGTH);
  let name = base;
  for (let count = 2; taken.has(name); count++) name = `${base.slice(0, MAX_NAME_LENGTH - 6)}_${count}`;
  return name;
}

function describeTool(name: string, spec: CommandSpec, schema: JsonSchema, mayWrite: boolean): Tool {
  const { id, summary, deprecated, remarks, returns } = spec;
  const paragraphs = [
    summary,
    deprecated !== undefined && formatDeprecation(deprecated),
    remarks,
    returns && `Returns: ${returns}`,
  ];
  return {
    name,
    title: id,
    description: paragraphs.filter(Boolean).join("\n\n"),
    inputSchema: schema as Tool["inputSchema"],
    // `writes` covers deleting and overwriting too.
    ...(mayWrite && { annotations: { readOnlyHint: false, destructiveHint: true } }),
    // A client may run a read-only tool without asking, so only a command that says so gets the hint.
    ...(!mayWrite && spec.readOnly && { annotations: { readOnlyHint: true, destructiveHint: false } }),
  };
}
