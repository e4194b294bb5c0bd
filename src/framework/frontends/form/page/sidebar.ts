import { searchCommands } from "../../../runtime/program/search-commands.js";
import type { ListedCommand, ProgramView } from "../protocol.js";
import { fill, h } from "./dom.js";
import { groupCommands, linkTo } from "./groups.js";

/** The searchable list of commands. On a narrow screen the list shows only while the search has the focus. */
export class Sidebar {
  readonly element: HTMLElement;
  readonly #list = h("nav", { "aria-label": "Commands", tabindex: "-1" });
  readonly #links = new Map<string, HTMLAnchorElement>();
  readonly #search = h("input", {
    type: "search",
    placeholder: "Search commands",
    "aria-label": "Search commands",
    "aria-keyshortcuts": "/",
    spellcheck: "false",
    input: () => this.#filter(),
  });

  constructor(private readonly program: ProgramView) {
    for (const command of program.commands) {
      // A link to the command that is showing changes nothing by itself.
      const click = (): unknown => location.hash === linkTo(command) && dispatchEvent(new Event("hashchange"));
      this.#links.set(command.id, h("a", { href: linkTo(command), title: command.summary, tabindex: "-1", click }));
    }
    this.element = h(
      "aside",
      {},
      h(
        "a",
        { class: "brand", href: "#" },
        h("img", { src: "icon.svg", alt: "" }),
        h("strong", {}, program.name),
        h("span", { class: "muted" }, program.version),
      ),
      h("div", { class: "finder" }, h("div", { class: "search" }, this.#search, h("kbd", {}, "/")), this.#list),
      h("p", { class: "folder muted" }, "Runs in ", h("code", {}, program.folder)),
    );
    this.element.addEventListener("keydown", (event) => this.#move(event));
    this.#filter();
  }

  focusSearch(): void {
    this.#search.focus();
    this.#search.select();
  }

  search(text: string): void {
    this.#search.value = text;
    this.#filter();
  }

  select(id: string): void {
    for (const [other, link] of this.#links) link.setAttribute("aria-current", other === id ? "page" : "false");
    this.#links.get(id)?.scrollIntoView({ block: "nearest" });
    this.#chooseTabStop();
  }

  markRunning(id: string, isRunning: boolean): void {
    this.#links.get(id)?.classList.toggle("running", isRunning);
  }

  #filter(): void {
    const text = this.#search.value.trim();
    const found = text === "" ? this.program.commands : searchCommands(this.program.commands, text);
    const groups = text === "" ? groupCommands(found) : [{ title: "", topic: "", commands: found }];
    const label = (topic: string, { id, summary }: ListedCommand): HTMLElement | undefined => {
      const link = this.#links.get(id);
      if (link) fill(link, id.slice(topic.length).trim(), text !== "" && h("small", {}, summary));
      return link;
    };
    fill(
      this.#list,
      ...groups.map(({ title, topic, commands }) =>
        h("div", {}, title !== "" && h("h2", {}, title), ...commands.map((command) => label(topic, command))),
      ),
      found.length === 0 && h("p", { class: "muted", role: "status" }, "No command matches."),
    );
    this.#chooseTabStop();
  }

  /** The list is one stop for Tab, and the arrows move within it. */
  #chooseTabStop(): void {
    const links = [...this.#list.querySelectorAll("a")];
    const stop = links.find((link) => link.getAttribute("aria-current") === "page") ?? links[0];
    for (const link of links) link.tabIndex = link === stop ? 0 : -1;
  }

  #move(event: KeyboardEvent): void {
    const stops = [this.#search, ...this.#list.querySelectorAll("a")];
    const at = stops.findIndex((stop) => stop === event.target);
    if (event.key === "ArrowDown") stops[at + 1]?.focus();
    else if (event.key === "ArrowUp") stops[at - 1]?.focus();
    else if (event.key === "Enter" && at === 0) stops[1]?.click();
    else return;
    event.preventDefault();
  }
}
