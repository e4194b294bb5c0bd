import { show } from "../messages.js";
import { writeDouble } from "./csv-text.js";
import { PART_LIMITS, type XmlHandler } from "./xlsx-archive.js";
import { formatSerial } from "./xlsx-dates.js";
import { StringBuilder, type SheetEntry, type Workbook } from "./xlsx-workbook.js";

/** Excel's own limits. */
const MOST_ROWS = 1_048_576;
const MOST_COLUMNS = 16_384;

/** A cell that holds something. `other` is a date, a time, a boolean or an error. */
export interface SheetCell {
  readonly column: number;
  readonly text: string;
  readonly kind: "text" | "number" | "other";
}

/** A row that holds something, with its cells from left to right. Rows count from 1 and columns from 0. */
export interface SheetRow {
  readonly number: number;
  readonly cells: readonly SheetCell[];
}

/** The column of a reference such as `AB12`. */
function readColumn(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++) column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

export function nameCell(column: number, row: number | ""): string {
  const before = column < 26 ? "" : nameCell(Math.floor(column / 26) - 1, "");
  return `${before}${String.fromCharCode(65 + (column % 26))}${row}`;
}

/** Reads the rows of one sheet, once. */
export class SheetReader implements XmlHandler {
  /** The first column of the range that the sheet says it uses. */
  statedFirstColumn = 0;
  /** The first formula whose result the workbook does not hold. */
  uncalculated: string | undefined;
  readonly #rows: SheetRow[] = [];
  #cells: SheetCell[] = [];
  #row = 0;
  #column = -1;
  #type = "";
  #style = 0;
  #hasFormula = false;
  #isInData = false;
  readonly #content: StringBuilder;

  constructor(
    private readonly workbook: Workbook,
    private readonly sheet: SheetEntry,
  ) {
    this.#content = new StringBuilder(workbook.archive.name);
  }

  async *readRows(): AsyncGenerator<SheetRow[], void, undefined> {
    const steps = this.workbook.archive.parseInSteps(this.sheet.path, PART_LIMITS.sheet, this);
    try {
      while (!(await steps.next()).done) if (this.#rows.length > 0) yield this.#rows.splice(0);
    } finally {
      await steps.return();
    }
  }

  open(name: string, getAttributes: () => Readonly<Record<string, string | undefined>>): void {
    if (!this.#isInData) {
      this.#isInData = name === "sheetData";
      if (name === "dimension") this.statedFirstColumn = Math.max(0, readColumn(getAttributes().ref ?? ""));
    } else if (name === "c") {
      const { r: reference, t: type = "n", s: style = 0 } = getAttributes();
      const column = reference === undefined ? this.#column + 1 : readColumn(reference);
      if (column <= this.#column || column >= MOST_COLUMNS)
        throw this.#damaged(
          `the cell ${show(reference ?? "")} of row ${this.#row} is out of order, or past column XFD`,
        );
      this.#column = column;
      this.#type = type;
      this.#style = Number(style);
      this.#hasFormula = false;
    } else if (name === "row") {
      const row = Number(getAttributes().r ?? this.#row + 1);
      if (!(Number.isInteger(row) && row > this.#row && row <= MOST_ROWS))
        throw this.#damaged(`row ${row} is out of order, or past the limit of ${MOST_ROWS.toLocaleString("en")} rows`);
      this.#row = row;
      this.#column = -1;
    } else if (name === "f") this.#hasFormula = true;
    else this.#content.open(name);
  }

  text(text: string): void {
    this.#content.add(text);
  }

  close(name: string): void {
    if (!this.#isInData) return;
    if (name === "c") this.#addCell(this.#content.take());
    else if (name === "row" && this.#cells.length > 0) {
      this.#rows.push({ number: this.#row, cells: this.#cells });
      this.#cells = [];
    } else if (name === "sheetData") this.#isInData = false;
    else this.#content.close(name);
  }

  #addCell(content: string): void {
    const { strings, styles, isFrom1904 } = this.workbook;
    const column = this.#column;
    const type = this.#type;
    if (content === "") {
      // A formula of type "str" may well give the empty text.
      if (this.#hasFormula && type !== "str") this.uncalculated ??= nameCell(column, this.#row);
    } else if (type === "s") {
      const text = strings[Number(content)];
      if (text === undefined) throw this.#damaged(`${nameCell(column, this.#row)} names a string that is missing`);
      if (text !== "") this.#cells.push({ column, text, kind: "text" });
    } else if (type === "b") {
      this.#cells.push({ column, text: String(/1|true/i.test(content)), kind: "other" });
    } else if (type === "n" && Number.isFinite(Number(content)) && content.trim() !== "") {
      const date = formatSerial(Number(content), styles[this.#style] ?? "number", isFrom1904);
      // Excel writes 1.1 as 1.1000000000000001. A long integer is kept, as other programs write all its digits.
      const text = date ?? (/^-?[1-9]\d*$/.test(content) ? content : writeDouble(Number(content)));
      this.#cells.push({ column, text, kind: date === undefined ? "number" : "other" });
    } else this.#cells.push({ column, text: content, kind: type === "e" || type === "d" ? "other" : "text" });
  }

  #damaged(problem: string): Error {
    return this.workbook.archive.damaged(`in the sheet ${show(this.sheet.name)}, ${problem}`);
  }
}
