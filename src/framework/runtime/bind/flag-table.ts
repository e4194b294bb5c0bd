import { globalFlagsOf } from "../../spec/global-flags.js";
import { allowsBoolean, isRepeatable } from "../../spec/inspect.js";
import { normalizeName } from "../../spec/names.js";
import type { CommandSpec, ValueType } from "../../spec/types.js";

export interface Flag {
  readonly name: string;
  readonly type: ValueType;
  readonly isGlobal: boolean;
  /** Spelled `--no-name`: false for a boolean, empty for a collection. */
  readonly isNegated?: boolean;
}

/** Every spelling of a command's flags, the global ones included. */
export class FlagTable {
  readonly #long = new Map<string, Flag>();
  readonly #short = new Map<string, Flag>();
  /** The long names that are worth suggesting. */
  readonly visibleNames: string[] = [];

  constructor(spec: CommandSpec) {
    const globals = globalFlagsOf(spec).map((flag) => ({ ...flag, aliases: [], hidden: false, isGlobal: true }));
    const all = [...globals, ...spec.inputs.map((input) => ({ ...input, isGlobal: false }))];
    for (const { name, type, isGlobal, aliases, short, hidden } of all) {
      const flag = { name, type, isGlobal };
      for (const spelling of [name, ...aliases].map(normalizeName)) {
        this.#long.set(spelling, flag);
        const canBeNegated = !isGlobal && (allowsBoolean(type, false) || isRepeatable(type));
        if (canBeNegated && !this.#long.has(`no-${spelling}`))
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
}
