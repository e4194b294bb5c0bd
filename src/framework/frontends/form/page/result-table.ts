import type { RowsView } from "../protocol.js";
import { ask } from "./ask.js";
import { button, fill, formatCount, h, setText } from "./dom.js";

const PAGE_SIZE = 100;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** Rows, a page at a time. The others stay in the server, so their number makes no difference here. */
export class ResultTable {
  readonly #table = h("table");
  readonly #scroller = h(
    "div",
    { class: "scroller", tabindex: "0", role: "region", "aria-label": "Rows" },
    this.#table,
  );
  readonly #range = h("span", { class: "muted" });
  readonly #pageCount = h("span", { class: "muted" });
  readonly #pageBox: HTMLInputElement = h("input", {
    inputmode: "numeric",
    "aria-label": "Page",
    value: "1",
    change: () => this.#turnTo((Math.trunc(Number(this.#pageBox.value.replaceAll(",", ""))) || 1) - 1),
  });
  readonly #pager = h(
    "div",
    { class: "row pager" },
    this.#range,
    this.#makeTurn("«", "First page", () => 0),
    this.#makeTurn("‹", "Previous page", () => this.#page - 1),
    this.#pageBox,
    this.#pageCount,
    this.#makeTurn("›", "Next page", () => this.#page + 1),
    this.#makeTurn("»", "Last page", () => Infinity),
  );
  readonly element = h("div", { class: "table", hidden: true }, this.#scroller, this.#pager);
  #count = -1;
  #page = 0;

  constructor(private readonly run: number) {}

  /** Takes in that there are now this many rows. */
  async grow(count: number | undefined): Promise<void> {
    if (count === undefined || count === this.#count) return;
    const wasPageFull = this.#count >= (this.#page + 1) * PAGE_SIZE;
    this.#count = count;
    if (!wasPageFull) await this.#load();
    this.#showRange();
  }

  #makeTurn(symbol: string, label: string, choosePage: () => number): HTMLElement {
    return button(symbol, () => this.#turnTo(choosePage()), { class: "icon", title: label, "aria-label": label });
  }

  async #turnTo(page: number): Promise<void> {
    this.#page = Math.max(0, Math.min(page, Math.ceil(this.#count / PAGE_SIZE) - 1));
    this.#pageBox.value = String(this.#page + 1);
    await this.#load();
    this.#showRange();
    this.#scroller.scrollTop = 0;
  }

  async #load(): Promise<void> {
    const page = this.#page;
    const view = await ask("rows", { run: this.run, from: page * PAGE_SIZE, count: PAGE_SIZE });
    if (page === this.#page) this.#draw(view, page * PAGE_SIZE);
  }

  #showRange(): void {
    const from = this.#page * PAGE_SIZE;
    this.#pager.hidden = this.#count <= PAGE_SIZE;
    setText(this.#range, `Rows ${formatCount(from + 1)}–${formatCount(Math.min(from + PAGE_SIZE, this.#count))}`);
    setText(this.#pageCount, `of ${formatCount(Math.ceil(this.#count / PAGE_SIZE))}`);
  }

  #draw({ columns, rows }: RowsView, from: number): void {
    const width = Math.max(columns.length, ...rows.map((row) => row.length));
    const classes = Array.from({ length: width }, (_, index) =>
      width > 1 && rows.every((row) => !row[index] || NUMBER.test(row[index])) ? "number" : undefined,
    );
    const header = classes.map((name, index) =>
      h("th", { scope: "col", class: name }, columns[index] ?? (width === 1 ? "value" : String(index + 1))),
    );
    const body = rows.map((row, rowIndex) =>
      h(
        "tr",
        {},
        h("th", { scope: "row" }, formatCount(from + rowIndex + 1)),
        ...classes.map((name, index) => h("td", { class: name }, row[index] ?? "")),
      ),
    );
    fill(this.#table, h("thead", {}, h("tr", {}, h("th", { scope: "col" }, "#"), ...header)), h("tbody", {}, ...body));
    this.element.hidden = width === 0;
  }
}
