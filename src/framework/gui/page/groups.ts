import type { ProgramView } from "../protocol.js";

export type Listed = ProgramView["commands"][number];

/** Commands by topic, those with none first. */
export function groupByTopic(commands: readonly Listed[]): [topic: string, commands: Listed[]][] {
  const groups = new Map<string, Listed[]>();
  for (const command of commands.toSorted((a, b) => a.id.localeCompare(b.id))) {
    const topic = command.id.split(" ").slice(0, -1).join(" ");
    groups.set(topic, [...(groups.get(topic) ?? []), command]);
  }
  return [...groups].sort(([a], [b]) => a.localeCompare(b));
}

export function linkTo({ id }: Listed): string {
  return `#${encodeURIComponent(id)}`;
}
