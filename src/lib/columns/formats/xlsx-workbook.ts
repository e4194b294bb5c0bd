// The parts of a workbook that all its sheets share: their list, the date system, the styles and the strings.
import { posix } from "node:path";
import { CommandError } from "mytool";
import { decodeXml, MOST_TOKEN_CHARACTERS, PART_LIMITS, tooLarge, type Archive } from "./xlsx-archive.js";
import { classifyNumberFormat, type NumberStyle } from "./xlsx-dates.js";

export interface SheetEntry {
  readonly name: string;
  readonly path: string;
  readonly isHidden: boolean;
}

export interface Workbook {
  readonly archive: Archive;
  /** The worksheets, in the order of their tabs. Sheets that hold only a chart are left out. */
  readonly sheets: readonly SheetEntry[];
  /** Whether dates count from 1904, as in workbooks from old Macs, and not from 1900. */
  readonly isFrom1904: boolean;
  /** What each cell style shows a number as. */
  readonly styles: readonly NumberStyle[];
  readonly strings: readonly string[];
}

/** Gathers the text of a string, which rich text splits into runs. Phonetic guides are not part of it. */
export class StringBuilder {
  #text = "";
  #isInText = false;
  #isInGuide = false;

  constructor(private readonly file: string) {}

  open(name: string): void {
    if (name === "rPh") this.#isInGuide = true;
    else if (name === "t" || name === "v") this.#isInText = !this.#isInGuide;
  }

  close(name: string): void {
    if (name === "rPh") this.#isInGuide = false;
    this.#isInText = false;
  }

  add(text: string): void {
    if (this.#isInText) this.#text += text;
    if (this.#text.length > MOST_TOKEN_CHARACTERS)
      throw tooLarge(this.file, `a cell has a text of more than ${MOST_TOKEN_CHARACTERS / 1e6} MB`);
  }

  take(): string {
    const text = this.#text;
    this.#text = "";
    return decodeEscapes(text);
  }
}

/** A workbook writes a character that XML forbids as `_x000D_`. */
function decodeEscapes(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** The parts that a part links to, by the id of each link. `kind` is the last word of the link's type. */
async function readLinks(archive: Archive, part: string): Promise<Map<string, { kind: string; path: string }>> {
  const links = new Map<string, { kind: string; path: string }>();
  const folder = posix.dirname(part);
  const path = posix.join(folder, "_rels", `${posix.basename(part)}.rels`);
  if (!archive.has(path)) return links;
  await archive.parse(path, PART_LIMITS.other, {
    open(name, getAttributes) {
      if (name !== "Relationship") return;
      const { Id: id = "", Type: type = "", Target: written = "" } = getAttributes();
      const target = decodeXml(written).replaceAll("\\", "/");
      links.set(id, { kind: posix.basename(type), path: posix.resolve("/", folder, target).slice(1) });
    },
  });
  return links;
}

async function readStyles(archive: Archive, path: string): Promise<NumberStyle[]> {
  const codes = new Map<number, string>();
  const formats: number[] = [];
  let section = "";
  await archive.parse(path, PART_LIMITS.other, {
    open(name, getAttributes) {
      if (name === "numFmts" || name === "cellXfs") section = name;
      if (name === "xf" && section === "cellXfs") formats.push(Number(getAttributes().numFmtId ?? 0));
      if (name !== "numFmt" || section !== "numFmts") return;
      const { numFmtId, formatCode = "" } = getAttributes();
      codes.set(Number(numFmtId), decodeXml(formatCode));
    },
    close(name) {
      if (name === section) section = "";
    },
  });
  const styles = new Map([...new Set(formats)].map((id) => [id, classifyNumberFormat(id, codes.get(id))]));
  return formats.map((id) => styles.get(id)!);
}

async function readStrings(archive: Archive, path: string): Promise<string[]> {
  const strings: string[] = [];
  const builder = new StringBuilder(archive.name);
  await archive.parse(path, PART_LIMITS.strings, {
    open: (name) => builder.open(name),
    text: (text) => builder.add(text),
    close: (name) => (name === "si" ? strings.push(builder.take()) : builder.close(name)),
  });
  return strings;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const rootLinks = [...(await readLinks(archive, "")).values()];
  const main = rootLinks.find(({ kind }) => kind === "officeDocument")?.path ?? "xl/workbook.xml";
  const links = await readLinks(archive, main);
  const sheets: SheetEntry[] = [];
  let isFrom1904 = false;
  if (archive.has(main) && main.endsWith(".xml")) {
    await archive.parse(main, PART_LIMITS.other, {
      open(name, getAttributes) {
        if (name === "workbookPr") isFrom1904 ||= /^(?:1|true)$/.test(getAttributes().date1904 ?? "");
        if (name !== "sheet") return;
        const { name: title = "", state = "visible", ...others } = getAttributes();
        const link = links.get(Object.entries(others).find(([key]) => key.endsWith(":id"))?.[1] ?? "");
        if (link?.kind !== "worksheet") return;
        sheets.push({ name: decodeEscapes(decodeXml(title)), path: link.path, isHidden: state !== "visible" });
      },
    });
  }
  if (sheets.length === 0) {
    const problem = "is a zip archive with no .xlsx worksheet in it, such as an .ods or .xlsb workbook";
    throw new CommandError(`${archive.name} ${problem}. Unpack it, or save it as .xlsx or CSV.`, { code: "NOT_TEXT" });
  }
  const [stylesPath, stringsPath] = ["styles", "sharedStrings"].map(
    (wanted) => [...links.values()].find(({ kind, path }) => kind === wanted && archive.has(path))?.path,
  );
  const styles = stylesPath === undefined ? [] : await readStyles(archive, stylesPath);
  const strings = stringsPath === undefined ? [] : await readStrings(archive, stringsPath);
  return { archive, sheets, isFrom1904, styles, strings };
}
