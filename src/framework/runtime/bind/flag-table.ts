import { globalFlagsOf } from "../../spec/global-flags.js";
import { allowsBoolean, isRepeatable } from "../../spec/inspect.js";
import { normalizeName } from "../../spec/names.js";
import type { CommandSpec, ValueType } from "../../spec/types.js";

export interface Flag {
  readonly name: string;
  readonly type: ValueType;
  readonly isGlobal: boolean;
  /** Written `--no-name`: false for a boolean, zero for a count, empty for a collection. */
  readonly isNegated?: boolean;
}

/** What the parser needs to know of a command in order to read its flags. */
export type FlagSyntax = Pick<CommandSpec, "inputs" | "positionals" | "style">;

/** Every spelling of a command's flags, the global ones included. */
export class FlagTable {
  readonly #long = new Map<string, Flag>();
  readonly #short = new Map<string, Flag>();
  /** The long names that are worth suggesting. */
  readonly visibleNames: string[] = [];

  constructor(readonly syntax: FlagSyntax) {
    const globals = globalFlagsOf(syntax).map((flag) => ({ ...flag, aliases: [], hidden: false, isGlobal: true }));
    const all = [...globals, ...syntax.inputs.map((input) => ({ ...input, isGlobal: false }))];
    for (const { name, type, isGlobal, aliases, short, hidden } of all) {
      const flag = { name, type, isGlobal };
      for (const spelling of [name, ...aliases].map(normalizeName)) {
        this.#long.set(spelling, flag);
        if (!isGlobal && canBeNegated(type) && !this.#long.has(`no-${spelling}`))
          this.#long.set(`no-${spelling}`, { ...flag, isNegated: true });
      }
      if (short !== undefined) this.#short.set(short, flag);
      if (!hidden)
        this.visibleNames.push(name, ...aliases, ...(!isGlobal && allowsBoolean(type, false) ? [`no-${name}`] : []));
    }
  }

  findLong(typed: string): Flag | undefined {
    return this.#long.get(normalizeName(typed));
  }

  findShort(letters: string): Flag | undefined {
    return this.#short.get(letters);
  }

  /**
   * The command's own flags that start so, each under one of its spellings. A global flag has no abbreviation, so that
   * it takes none away from the command. A `--no-` form counts only where the flag is on by default.
   */
  listAbbreviated(prefix: string): Map<string, Flag> {
    const matches = new Map<string, Flag>();
    for (const input of this.syntax.inputs) {
      // A positional value can be given by name, but that is no option of a GNU tool's.
      if (this.syntax.positionals.includes(input.name)) continue;
      const names = [input.name, ...input.aliases];
      const negations = input.default?.[0] === "true" ? names.map((name) => `no-${name}`) : [];
      for (const spellings of [names, negations]) {
        const spelling = spellings.find((name) => name.startsWith(prefix));
        const flag = spelling === undefined ? undefined : this.findLong(spelling);
        if (spelling !== undefined && flag !== undefined) matches.set(spelling, flag);
      }
    }
    return matches;
  }
}

function canBeNegated(type: ValueType): boolean {
  return allowsBoolean(type, false) || isRepeatable(type) || type.kind === "count";
}
