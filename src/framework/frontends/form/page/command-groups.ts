import { groupCommands } from "../../../runtime/help/group-commands.js";
import type { ListedCommand } from "../protocol.js";

export interface CommandGroup {
  readonly title: string;
  /** The words that all its commands start with. */
  readonly topic: string;
  readonly commands: readonly ListedCommand[];
}

/** The groups of help, where each topic of the program's own commands also gets a heading. */
export function listCommandGroups(commands: readonly ListedCommand[]): CommandGroup[] {
  const topicOf = ({ id }: ListedCommand): string => id.split(" ").slice(0, -1).join(" ");
  const groups = groupCommands(
    commands.map((command) => ({ ...command, builtIn: command.isFramework ? {} : undefined })),
  );
  return groups.flatMap(({ title, commands: members }) => {
    const topics = new Map<string, ListedCommand[]>([["", []]]);
    for (const command of members) {
      const topic = command.isFramework || command.group !== undefined ? "" : topicOf(command);
      topics.set(topic, [...(topics.get(topic) ?? []), command]);
    }
    return [...topics].flatMap(([topic, some]) =>
      some.length > 0 ? { title: topic || title, topic, commands: some } : [],
    );
  });
}
