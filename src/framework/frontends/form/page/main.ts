import type { FormAnswers } from "../protocol.js";
import { ask, messageOf } from "./ask.js";
import { CommandPage } from "./command-page.js";
import { button, fill, h } from "./dom.js";
import { makeOverview } from "./overview.js";
import { Sidebar } from "./sidebar.js";

const alertText = h("span");
const alert: HTMLElement = h(
  "div",
  { class: "toast", role: "alert", hidden: true },
  alertText,
  button("Dismiss", () => (alert.hidden = true)),
);
document.body.append(alert);
// A request that fails ends up here, whichever part of the page made it.
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  alertText.textContent = messageOf(event.reason);
  alert.hidden = false;
});

async function start(): Promise<void> {
  const program = await ask("program", {});
  const { opening } = program;
  const sidebar = new Sidebar(program);
  const main = h("main", { tabindex: "-1" });
  document.body.prepend(
    button("Skip to the form", () => main.focus(), { class: "button skip" }),
    sidebar.element,
    main,
  );

  // Pages are kept, so that values and runs outlast a look at another command.
  const pages = new Map<string, CommandPage>();
  const readId = (): string => decodeURIComponent(location.hash.slice(1));
  const show = async (): Promise<void> => {
    const id = readId();
    sidebar.select(id);
    document.title = `${program.name} ${id}`.trim();
    if (id === "") return fill(main, makeOverview(program));
    const page = pages.get(id) ?? (await open(id));
    if (readId() !== id) return;
    fill(main, page.element);
    page.focus();
  };
  const open = async (id: string): Promise<CommandPage> => {
    const answers: FormAnswers = opening.kind === "command" && opening.id === id ? opening.answers : [];
    const view = await ask("command", { command: id });
    const page = pages.get(id) ?? new CommandPage(view, answers, (isRunning) => sidebar.markRunning(id, isRunning));
    pages.set(id, page);
    return page;
  };

  addEventListener("hashchange", () => void show());
  addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof Element && event.target.matches("input, textarea, select");
    const hasModifier = event.ctrlKey || event.metaKey;
    if (hasModifier && event.key === "Enter") pages.get(readId())?.submit();
    else if (hasModifier ? event.key === "k" : event.key === "/" && !isTyping) sidebar.focusSearch();
    else return;
    event.preventDefault();
  });

  if (opening.kind === "list") sidebar.search(opening.topic);
  const [only, ...others] = program.commands;
  const first = opening.kind === "command" ? opening.id : others.length === 0 ? only?.id : undefined;
  if (location.hash === "" && first !== undefined) history.replaceState(null, "", `#${encodeURIComponent(first)}`);
  await show();
  if (location.hash === "") sidebar.focusSearch();
}

void start();
