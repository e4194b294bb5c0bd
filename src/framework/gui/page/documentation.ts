import type { CommandView } from "../protocol.js";
import { h, inlineDoc, type Child } from "./dom.js";

export function makeDocumentation({ remarks, usage, returns, examples }: CommandView): HTMLElement {
  const section = (title: string, body: Child[]): Child[] => (body.length > 0 ? [h("h2", {}, title), ...body] : []);
  return h(
    "div",
    { class: "documentation" },
    ...makeParagraphs(remarks),
    ...section("Usage", [h("pre", {}, usage)]),
    ...section("Returns", makeParagraphs(returns)),
    ...section(
      "Examples",
      examples.flatMap(({ caption, lines }) => [
        ...makeParagraphs(caption),
        lines.length > 0 && h("pre", {}, lines.join("\n")),
      ]),
    ),
  );
}

/** In a spec, a block of code is indented by two spaces. */
function makeParagraphs(text = ""): HTMLElement[] {
  return text
    .split("\n\n")
    .filter(Boolean)
    .map((block) =>
      block.startsWith("  ") ? h("pre", {}, block.replace(/^ {2}/gm, "")) : h("p", {}, ...inlineDoc(block)),
    );
}
