// The headings under which help, the prompts and the form list commands. The form's page imports this: no Node here.
import type { CommandSummary } from "../../spec/types.js";

export const BUILT_IN_TITLE = "Built-in commands";

type Groupable = Pick<CommandSummary, "id" | "hidden" | "group" | "builtIn"> & { readonly owner?: string };

export interface CommandGroup<Command> {
  readonly title: string;
  readonly commands: readonly Command[];
}

/**
 * The visible commands under their headings, each list sorted by name. The program's own come first (those with no
 * `group`, then each group), then each plugin's, and last the framework's.
 */
export function groupCommands<Command extends Groupable>(commands: readonly Command[]): CommandGroup<Command>[] {
  const visible = commands.filter(({ hidden }) => !hidden);
  // Plugins are added to the program that holds the framework's commands.
  const host = visible.find(({ builtIn }) => builtIn)?.owner;
  const place = ({ owner, builtIn, group }: Command): [order: number, title: string] => {
    if (host !== undefined && owner !== host) return [2, group ? `${group} (plugin ${owner})` : `Plugin ${owner}`];
    if (builtIn) return group ? [3, group] : [4, BUILT_IN_TITLE];
    return group ? [1, group] : [0, "Commands"];
  };
  const groups = new Map<string, { order: number; title: string; commands: Command[] }>();
  for (const command of visible) {
    const [order, title] = place(command);
    const group = groups.get(title) ?? { order, title, commands: [] };
    group.commands.push(command);
    groups.set(title, group);
  }
  return [...groups.values()]
    .sort((a, b) => a.order - b.order)
    .map(({ title, commands: members }) => ({ title, commands: members.sort((a, b) => (a.id < b.id ? -1 : 1)) }));
}
