import { normalizeName } from "../../spec/names.js";
import type { CommandSummary } from "../../spec/types.js";
import type { Program } from "./program.js";

/** Where one more word leads. */
export interface Step<Command> {
  /** The words so far. */
  readonly name: string;
  /** The command that they name, if any. */
  readonly command: Command | undefined;
  /** Whether any command's name goes on from them. */
  readonly leadsOn: boolean;
}

/** Adds a word to a name, and gives undefined where no command is named so. oclif's `topic:command` is accepted too. */
export function followWord<Command extends CommandSummary>(
  commands: readonly Command[],
  start: string,
  word: string,
): Step<Command> | undefined {
  if (/^-|\s|^$/.test(word)) return undefined;
  const name = `${start} ${normalizeName(word).replaceAll(":", " ")}`.trim();
  const prefix = `${name} `;
  const command = commands.find(({ id }) => id === name) ?? commands.find(({ aliases }) => aliases.includes(name));
  const leadsOn = commands.some(
    ({ id, aliases }) => id.startsWith(prefix) || aliases.some((alias) => alias.startsWith(prefix)),
  );
  return command || leadsOn ? { name, command, leadsOn } : undefined;
}

export interface Child {
  readonly kind: "command" | "topic";
  readonly id: string;
  readonly summary: string;
}

/** The visible commands and topics directly under a topic, by name. */
export function listChildren(program: Program, topic: string): Child[] {
  const prefix = topic === "" ? "" : `${topic} `;
  const summaries = new Map(program.topics.map(({ id, summary }) => [id, summary]));
  const children = new Map<string, Child>();
  for (const { id, summary, hidden } of program.commands) {
    if (hidden || id === program.main || !id.startsWith(prefix)) continue;
    const end = id.indexOf(" ", prefix.length);
    const inner = id.slice(0, end);
    if (end < 0) children.set(id, { kind: "command", id, summary });
    else children.set(`${inner} `, { kind: "topic", id: inner, summary: summaries.get(inner) ?? "" });
  }
  return [...children.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
}
