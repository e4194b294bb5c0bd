import { show } from "../messages.js";
import type { ColumnType } from "../options.js";
import { isPlaceholder } from "../values/classify.js";
import { readBoolean } from "../values/column.js";
import { needsDateOrder, parseDate, type DateOrder } from "../values/dates.js";
import { isCode, isWhole, normaliseNumber, type DecimalMark } from "../values/numbers.js";

const DEFAULT_MISTAKE = 3;
/** A number with a currency, a unit or brackets. */
const QUANTITY = /^[-+(]?\p{Sc}? ?-?\d[\d.,]*(?: \D{1,6}|[%\p{Sc})-])?$/u;

/** Counts the values that each of two readings accepts. */
class Tally<Reading extends string> {
  readonly #counts = [0, 0];
  /** How many values either reading accepts. */
  either = 0;
  /** A value that both accept, and that the choice between them matters to. */
  example: string | undefined;

  constructor(private readonly readings: readonly [Reading, Reading]) {}

  add(text: string, first: boolean, second: boolean, matters: boolean): void {
    this.#counts[0]! += Number(first);
    this.#counts[1]! += Number(second);
    this.either += Number(first || second);
    if (first && second && matters) this.example ??= text;
  }

  get winner(): Reading | undefined {
    const [first = 0, second = 0] = this.#counts;
    return first === second ? undefined : this.readings[first > second ? 0 : 1];
  }

  get best(): number {
    return Math.max(...this.#counts);
  }
}

/** What the user has said of a column. */
export interface Given {
  readonly type: ColumnType | undefined;
  readonly mark: DecimalMark | undefined;
  readonly order: DateOrder | undefined;
  readonly mistake: number | undefined;
}

/** What a column's values show of its type and spelling. */
export class Evidence {
  filled = 0;
  readonly numbers = new Tally<DecimalMark>([".", ","]);
  readonly dates = new Tally<DateOrder>(["dmy", "mdy"]);
  /** Set by a value that no number or date could give back. */
  isText = false;
  #booleans = 0;
  #placeholders = 0;
  #quantities = 0;
  readonly #lengths = new Set<number>();
  #telephones = 0;
  #shortYears = 0;
  #shortYearExample = "";
  #areDatesAlike = true;
  readonly #hasFraction = { ".": false, ",": false };
  #previous = "";

  constructor(readonly given: Given) {}

  add(text: string): void {
    if (text === "") return;
    this.filled++;
    if (readBoolean(text) !== undefined) this.#booleans++;
    if (isPlaceholder(text)) this.#placeholders++;
    if (!/\d/.test(text)) return;
    if (QUANTITY.test(text)) this.#quantities++;
    if (this.#addNumber(text)) {
      this.#lengths.add(text.length);
      if (isCode(text)) this.isText = true;
      if (/^\d{3} \d{3} \d{3}$/.test(text)) this.#telephones++;
    } else if (!this.#addDate(text) && (parseDate(text, "dmy", true) ?? parseDate(text, "mdy", true))) {
      this.#shortYears++;
      this.#shortYearExample ||= text;
    }
  }

  /** Past the sample, a value only helps to choose between two readings of a type that is already known. */
  addTieBreaker(text: string, type: ColumnType): void {
    if (text === this.#previous) return;
    this.#previous = text;
    if (type === "date") this.#addDate(text);
    else if (/[.,]/.test(text)) this.#addNumber(text);
  }

  /** The type, as `decimal` for any number. */
  findType(): ColumnType {
    const { filled, given } = this;
    if (given.type !== undefined) return given.type;
    if (filled === 0 || this.isText || this.#telephones === filled) return "text";
    if (this.#booleans === filled) return "boolean";
    return this.#isMostly(this.numbers.either) ? "decimal" : this.#isMostly(this.dates.either) ? "date" : "text";
  }

  /** Whether a person would expect a text column to be ordered as numbers or dates. */
  get looksTyped(): boolean {
    const typed = Math.max(this.#quantities, this.numbers.either, this.dates.either);
    // Codes of one length are in the same order either way.
    return (!this.isText || this.#lengths.size > 1) && typed * 2 > this.filled - this.#placeholders;
  }

  hasFraction(mark: DecimalMark): boolean {
    return this.#hasFraction[mark];
  }

  /** Whether the column reads in two ways, and no value has decided. */
  isTied(type: ColumnType): boolean {
    if (type === "text" || type === "boolean") return false;
    const tally = type === "date" ? this.dates : this.numbers;
    return tally.winner === undefined && tally.example !== undefined;
  }

  /** What keeps a column of dates from being read, if anything. */
  findDateDoubt(type: ColumnType): string | undefined {
    const flag = "--date-order dmy or --date-order mdy";
    if (
      type === "text" &&
      this.given.type === undefined &&
      this.#shortYears > 0 &&
      this.#isMostly(this.#shortYears + this.dates.either)
    ) {
      return `${show(this.#shortYearExample)} may be a date with a year of two digits, which ${flag} allows`;
    }
    if (type !== "date" || this.dates.winner !== undefined) return undefined;
    if (this.dates.best < this.dates.either)
      return `some dates start with the day and some with the month; choose with ${flag}`;
    if (this.#areDatesAlike) return undefined;
    return `it is ambiguous whether ${show(this.dates.example ?? "")} starts with the day or the month; say which with ${flag}`;
  }

  #isMostly(count: number): boolean {
    const { mistake } = this.given;
    const others = this.filled - count;
    // In a sample of three, one word is a third of the evidence, and no slip.
    const areFew = mistake !== undefined || (others - this.#placeholders) * 3 < this.filled;
    return count > others && others <= (mistake ?? DEFAULT_MISTAKE) && areFew;
  }

  #addNumber(text: string): boolean {
    const [point, comma] = ([".", ","] as const).map((mark) => {
      const number = (this.given.mark ?? mark) === mark ? normaliseNumber(text, mark) : undefined;
      if (number !== undefined && !isWhole(number)) this.#hasFraction[mark] = true;
      return number;
    });
    this.numbers.add(text, point !== undefined, comma !== undefined, point !== comma);
    return (point ?? comma) !== undefined;
  }

  #addDate(text: string): boolean {
    const { type, order: given } = this.given;
    const [dayFirst, monthFirst] = (["dmy", "mdy"] as const).map((order) =>
      (given ?? order) === order ? parseDate(text, order, given !== undefined || type === "date") : undefined,
    );
    if (dayFirst && monthFirst && dayFirst.milliseconds !== monthFirst.milliseconds && this.#areDatesAlike) {
      this.#areDatesAlike = false;
      this.dates.example = text;
    }
    this.dates.add(text, dayFirst !== undefined, monthFirst !== undefined, needsDateOrder(text));
    return (dayFirst ?? monthFirst) !== undefined;
  }
}
