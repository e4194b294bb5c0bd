// The search of the prompts and of the form's page, so it uses nothing of Node.
import { normalizeName } from "../../spec/names.js";
import type { CommandSummary } from "../../spec/types.js";

type Searchable = Pick<CommandSummary, "id" | "aliases" | "summary">;

/** The commands that hold every typed word: the one of that name first, then matches in a name, then in a summary. */
export function searchCommands<Command extends Searchable>(commands: readonly Command[], text: string): Command[] {
  const fold = (phrase: string): string => normalizeName(phrase.toLowerCase());
  const terms = fold(text).split(/\s+/).filter(Boolean);
  const whole = terms.join(" ");
  const rank = ({ id, aliases, summary }: Command): number => {
    const names = [id, ...aliases];
    const holdsAll = (phrase: string): boolean => terms.every((term) => fold(phrase).includes(term));
    return [
      names.includes(whole),
      names.some((name) => name.endsWith(` ${whole}`)),
      names.some((name) => ` ${name}`.includes(` ${whole}`)),
      holdsAll(names.join(" ")),
      holdsAll(`${id} ${summary}`),
    ].indexOf(true);
  };
  return commands
    .map((command) => ({ command, rank: rank(command) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ command }) => command);
}
