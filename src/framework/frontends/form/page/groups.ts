import type { ListedCommand } from "../protocol.js";

export interface Group {
  readonly title: string;
  /** The words that all its commands start with. */
  readonly topic: string;
  readonly commands: readonly ListedCommand[];
}

/** Commands by topic: first those with none, and last the framework's own. */
export function groupCommands(commands: readonly ListedCommand[]): Group[] {
  const sorted = commands.toSorted((a, b) => a.id.localeCompare(b.id));
  const topics = new Map<string, ListedCommand[]>();
  for (const command of sorted.filter(({ isFramework }) => !isFramework)) {
    const topic = command.id.split(" ").slice(0, -1).join(" ");
    topics.set(topic, [...(topics.get(topic) ?? []), command]);
  }
  const groups = [...topics]
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([topic, members]) => ({ title: topic || "Commands", topic, commands: members }));
  const framework = sorted.filter(({ isFramework }) => isFramework);
  return framework.length > 0 ? [...groups, { title: "Framework", topic: "", commands: framework }] : groups;
}

export function linkTo({ id }: ListedCommand): string {
  return `#${encodeURIComponent(id)}`;
}
