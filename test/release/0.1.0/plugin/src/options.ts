import { command, topic, type Display, type Integer } from "mytool";

class Colour {
  constructor(readonly channels: number[]) {}
}

function parseColour(text: string): Colour {
  if (!/^#[\da-f]{6}$/i.test(text)) throw new Error("expected a colour.");
  return new Colour([1, 3, 5].map((at) => parseInt(text.slice(at, at + 2), 16)));
}

abstract class Base {
  /** Is inherited. */
  @command()
  whoAmI() {
    return this.name;
  }

  protected abstract readonly name: string;
}

/** Uses each option of the decorator. */
@topic("options")
export class Options extends Base {
  protected readonly name = "options";

  /**
   * Orders a dish.
   * @param dish - What to cook.
   * @param plates - How many.
   * @param staff - For staff.
   * @param trace - Not offered.
   * @param db - Where to note it.
   */
  @command({
    name: "order",
    aliases: ["buy"],
    positional: ["plates", "dish"],
    skip: ["trace"],
    writes: true,
    parameters: {
      dish: {
        validate: (dish: string) => dish !== "stone" || "we do not cook stones.",
        complete: (prefix: string) => ["soup", "salad", "tea"].filter((dish) => dish.startsWith(prefix)),
      },
      plates: { minimum: 1, maximum: 12, validate: async (plates: number) => plates !== 7 },
      staff: { hidden: true, short: false },
      "db.host": { short: "H", aliases: ["server"], env: "DEPOT_HOST" },
    },
  })
  placeOrder(dish: string, plates: Integer, staff = false, trace = false, more: { db?: { /** Host. */ host: string } } = {}) {
    return { dish, plates, staff, trace, ...more };
  }

  /** Mixes colours. @param base - The first. @param tint - Others. */
  @command({ hidden: true, parameters: { base: { parse: parseColour }, tint: { parse: parseColour } } })
  static mix(base: Colour, tint: Colour[] = []) {
    return [base, ...tint].map(({ channels }) => channels);
  }

  /** Passes words on. @param program - The program. @param words - Its words. */
  @command({ passThrough: true })
  static exec(program: string, ...words: string[]) {
    return { program, words };
  }

  /** Parses as argparse does. @param folder - A folder. @param fullname - Gives whole names. */
  @command({ style: "argparse", destructive: false })
  static legacy(folder = ".", fullname = false) {
    return { folder, fullname };
  }

  /** Asks first. */
  @command({ destructive: true })
  static clear() {
    return "cleared";
  }

  /** Asks first, unless it is a dry run. @param dryRun - Changes nothing. */
  @command({ destructive: { unless: "dryRun" } })
  static purge(dryRun = false) {
    return { dryRun };
  }
}

/** Lists sizes. @command options sizes */
export const sizes = () => [{ bytes: 1500 }, { bytes: 2_000_000 }];

command({
  present(rows: { bytes: number }[], display: Display, flags: { /** Adds them up. */ total?: boolean } = {}) {
    if (!flags.total) return rows.length;
    const total = display.bytes(rows.reduce((sum, { bytes }) => sum + bytes, 0));
    return [total, display.isTerminal, display.width, display.table(rows).includes("bytes")].join(" ");
  },
})(sizes);
