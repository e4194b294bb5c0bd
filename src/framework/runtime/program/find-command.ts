import { normalizeName } from "../../spec/names.js";
import type { CommandSummary } from "../../spec/types.js";
import type { Program } from "./program.js";

export type Found<Command> =
  | { readonly kind: "command"; readonly command: Command; readonly rest: readonly string[] }
  /** No command matched. The topic is as far as the words led, and is empty for the program itself. */
  | { readonly kind: "topic"; readonly topic: string; readonly rest: readonly string[] };

/** Finds the command with the longest name that the words start with. oclif's `topic:command` is accepted too. */
export function findCommand<Command extends CommandSummary>(
  commands: readonly Command[],
  argv: readonly string[],
): Found<Command> {
  let found: Found<Command> = { kind: "topic", topic: "", rest: argv };
  let id = "";
  for (const [index, word] of argv.entries()) {
    if (/^-|\s|^$/.test(word)) break;
    id = `${id} ${normalizeName(word).replaceAll(":", " ")}`.trim();
    const [name, prefix, rest] = [id, `${id} `, argv.slice(index + 1)];
    const command =
      commands.find((entry) => entry.id === name) ?? commands.find((entry) => entry.aliases.includes(name));
    if (command !== undefined) found = { kind: "command", command, rest };
    if (
      !commands.some((entry) => entry.id.startsWith(prefix) || entry.aliases.some((alias) => alias.startsWith(prefix)))
    )
      break;
    if (found.kind === "topic") found = { kind: "topic", topic: id, rest };
  }
  return found;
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
    if (hidden || !id.startsWith(prefix)) continue;
    const end = id.indexOf(" ", prefix.length);
    const inner = id.slice(0, end);
    if (end < 0) children.set(id, { kind: "command", id, summary });
    else children.set(`${inner} `, { kind: "topic", id: inner, summary: summaries.get(inner) ?? "" });
  }
  return [...children.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
}
