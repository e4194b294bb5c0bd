import type { ListedCommand, ProgramView } from "../protocol.js";
import { h, inlineDoc } from "./dom.js";
import { groupCommands, linkTo } from "./groups.js";

/** The page before a command is chosen. */
export function makeOverview({ name, description, topics, commands }: ProgramView): HTMLElement {
  const makeCard = (command: ListedCommand): HTMLElement =>
    h(
      "a",
      { class: "card", href: linkTo(command) },
      h("strong", {}, command.id),
      h("span", {}, ...inlineDoc(command.summary)),
    );
  const sections = groupCommands(commands).map(({ title, topic, commands: members }) =>
    h(
      "section",
      {},
      h("h2", {}, title),
      h("p", { class: "muted" }, ...inlineDoc(topics.find(({ id }) => id === topic)?.summary ?? "")),
      h("div", { class: "cards" }, ...members.map(makeCard)),
    ),
  );
  return h(
    "div",
    { class: "overview" },
    h("h1", {}, name),
    h("p", { class: "summary" }, description || "Choose a command."),
    ...sections,
  );
}
