// Builds small .xlsx workbooks from their XML, so that a test shows exactly what is read.
import { strToU8, zipSync } from "fflate";
import { fileOf } from "./support.js";

const RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** The styles that a cell's `s` can name. */
export const Style = { date: 1, dateTime: 2, time: 3, duration: 4, withUnit: 5 };
const STYLES = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-409]dd/mm/yyyy\\ hh:mm;@"/>
  <numFmt numFmtId="165" formatCode="[Red]0.0&quot; days&quot;"/></numFmts>
  <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
  <cellXfs>${[0, 14, 164, 20, 46, 165].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`;

export const styled = (value: number, style: number) => `<c s="${style}"><v>${value}</v></c>`;

/** A cell is a number, a text, nothing, or its own XML. */
export function rowsOf(...rows: (string | number | null)[][]): string {
  const write = (cell: string | number | null) =>
    typeof cell !== "string"
      ? `<c>${cell === null ? "" : `<v>${cell}</v>`}</c>`
      : cell.startsWith("<c")
        ? cell
        : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
  return rows.map((row) => `<row>${row.map(write).join("")}</row>`).join("");
}

interface Book {
  /** The rows of each sheet, by its name. One whose name starts with a dot is hidden. */
  readonly sheets: Record<string, string>;
  readonly strings?: string[];
  readonly isFrom1904?: boolean;
  /** Parts that replace the usual ones. */
  readonly parts?: Record<string, string>;
}

export function packWorkbook({ sheets, strings = [], isFrom1904 = false, parts }: Book): Buffer {
  const link = (id: string, kind: string, target: string) =>
    `<Relationship Id="${id}" Type="${RELATIONSHIPS}/${kind}" Target="${target}"/>`;
  const names = Object.keys(sheets);
  const tabs = names.map(
    (name, at) => `<sheet name="${name}" r:id="s${at}"${name[0] === "." ? ' state="hidden"' : ""}/>`,
  );
  const links = names.map((_, at) => link(`s${at}`, "worksheet", `/xl/sheet${at}.xml`));
  const all = {
    "_rels/.rels": `<Relationships>${link("w", "officeDocument", "xl/workbook.xml")}</Relationships>`,
    "xl/workbook.xml": `<workbook><workbookPr date1904="${isFrom1904}"/><sheets>${tabs.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links.join("")}${link("t", "styles", "styles.xml")}${link("u", "sharedStrings", "strings.xml")}</Relationships>`,
    "xl/styles.xml": STYLES,
    "xl/strings.xml": `<sst>${strings.map((string) => `<si>${string}</si>`).join("")}</sst>`,
    ...Object.fromEntries(
      names.map((name, at) => [`xl/sheet${at}.xml`, `<worksheet><sheetData>${sheets[name]}</sheetData></worksheet>`]),
    ),
    ...parts,
  };
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(all).map(([path, xml]) => [path, strToU8(xml)]))));
}

export const workbookOf = (book: Book | string) =>
  fileOf(packWorkbook(typeof book === "string" ? { sheets: { Data: book } } : book), "xlsx");
