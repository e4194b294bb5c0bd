import { splitBlocks } from "../../../reports/reference/doc-blocks.js";
import type { CommandView } from "../protocol.js";
import { h, showSpans, type Child } from "./dom.js";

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

function makeParagraphs(text = ""): HTMLElement[] {
  return splitBlocks(text).map((block) =>
    block.kind === "code"
      ? h("pre", {}, block.lines.join("\n"))
      : h("p", {}, block.kind === "item" && `${block.marker} `, ...showSpans(block.spans)),
  );
}
