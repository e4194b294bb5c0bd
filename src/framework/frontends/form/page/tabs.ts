import { button, h, makeId } from "./dom.js";

/** Panels of which one shows at a time, each under its name. */
export class Tabs<Name extends string> {
  readonly element: HTMLElement;
  readonly #tabs: readonly { name: Name; tab: HTMLElement; panel: HTMLElement }[];

  constructor(panels: readonly (readonly [Name, HTMLElement])[]) {
    this.#tabs = panels.map(([name, content]) => {
      const [tabId, panelId] = [makeId(), makeId()];
      return {
        name,
        tab: button(name, () => this.select(name), { id: tabId, class: "tab", role: "tab", "aria-controls": panelId }),
        panel: h("div", { id: panelId, class: "panel", role: "tabpanel", "aria-labelledby": tabId }, content),
      };
    });
    const list = h("div", { role: "tablist" }, ...this.#tabs.map(({ tab }) => tab));
    list.addEventListener("keydown", ({ key, target }) => {
      const change = key === "ArrowRight" ? 1 : key === "ArrowLeft" ? -1 : 0;
      const next = this.#tabs.at((this.#tabs.findIndex(({ tab }) => tab === target) + change) % this.#tabs.length);
      if (change === 0 || next === undefined) return;
      this.select(next.name);
      next.tab.focus();
    });
    this.element = h("div", { class: "tabs" }, list, ...this.#tabs.map(({ panel }) => panel));
  }

  select(chosen: Name): void {
    for (const { name, tab, panel } of this.#tabs) {
      tab.setAttribute("aria-selected", String(name === chosen));
      tab.tabIndex = name === chosen ? 0 : -1;
      panel.hidden = name !== chosen;
    }
  }
}
