// The one way in which the page is built. A string is always a text node, never markup.
import { splitSpans, type Span } from "../../../reports/reference/doc-blocks.js";

export type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | boolean | undefined | ((event: Event) => unknown)>>;

/** Makes an element. An attribute that is a function listens for the event of that name. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

/** Leaves unchanged text alone, so that a selection survives and a screen reader does not repeat it. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
  element.hidden = text === "";
}

export function button(label: string, click: () => unknown, attributes: Attributes = {}): HTMLButtonElement {
  return h("button", { type: "button", class: "button", click, ...attributes }, label);
}

let idCount = 0;

export function makeId(): string {
  return `id-${++idCount}`;
}

/** Doc text, in which backticks mark code. */
export function inlineDoc(text: string): Child[] {
  return showSpans(splitSpans(text));
}

export function showSpans(spans: readonly Span[]): Child[] {
  return spans.map(({ kind, text }) => (kind === "code" ? h("code", {}, text) : text));
}

export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}
