// Which owner gets a name that several want.
import type { CommandEntry } from "../runtime/program/program.js";

export interface Collision {
  /** The owner that lost. */
  readonly loser: string;
  readonly winner: CommandEntry;
  readonly message: string;
}

/**
 * Gives each name to the first owner that wants it. An owner also keeps every name above and below its commands:
 * `ls all` would take an argument from `ls`, and a command `columns` would take the help of that topic.
 *
 * @param groups - Each owner's commands, in order of precedence.
 */
export function resolveCollisions(groups: readonly (readonly CommandEntry[])[]): {
  commands: CommandEntry[];
  collisions: Collision[];
} {
  const names = new Map<string, CommandEntry>();
  const topics = new Map<string, CommandEntry>();
  let commands: CommandEntry[] = [];
  const collisions: Collision[] = [];

  const isFree = (name: string, { owner }: CommandEntry): boolean => {
    // Most names start with a word that nobody else uses, and this runs for each at every start.
    const space = name.indexOf(" ");
    const first = space < 0 ? name : name.slice(0, space);
    if (!names.has(first) && !topics.has(first)) return true;
    const taken = [name, ...listAncestors(name)].find((candidate) => names.has(candidate));
    const winner = taken === undefined ? topics.get(name) : names.get(taken);
    if (winner === undefined) return true;
    const clash =
      taken === name
        ? `Both ${winner.owner} and ${owner} have a command "${name}".`
        : `The command "${name}" of ${owner} clashes with "${taken ?? winner.id}" of ${winner.owner}.`;
    collisions.push({ loser: owner, winner, message: `${clash} That of ${winner.owner} is used.` });
    return false;
  };

  for (const [index, group] of groups.entries()) {
    const kept = group
      .filter((command) => isFree(command.id, command))
      .map((command) =>
        command.aliases.length === 0
          ? command
          : { ...command, aliases: command.aliases.filter((alias) => isFree(alias, command)) },
      );
    commands = commands.concat(kept);
    if (index === groups.length - 1) break;
    for (const command of kept) {
      for (const name of [command.id, ...command.aliases]) {
        names.set(name, command);
        for (const topic of listAncestors(name)) topics.set(topic, command);
      }
    }
  }
  return { commands, collisions };
}

function listAncestors(name: string): string[] {
  const ancestors = [];
  for (let end = name.indexOf(" "); end >= 0; end = name.indexOf(" ", end + 1)) ancestors.push(name.slice(0, end));
  return ancestors;
}
