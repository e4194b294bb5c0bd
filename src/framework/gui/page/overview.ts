import type { ProgramView } from "../protocol.js";
import { h, inlineDoc } from "./dom.js";
import { groupByTopic, linkTo, type Listed } from "./groups.js";

/** The page before a command is chosen. */
export function makeOverview({ name, description, topics, commands }: ProgramView): HTMLElement {
  const makeCard = (command: Listed): HTMLElement =>
    h(
      "a",
      { class: "card", href: linkTo(command) },
      h("strong", {}, command.id),
      h("span", {}, ...inlineDoc(command.summary)),
    );
  const sections = groupByTopic(commands).map(([topic, members]) =>
    h(
      "section",
      {},
      h("h2", {}, topic || "Commands"),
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
