// Reads the escape codes that `display.style` puts in a command's text, so that the page shows the same styles.
import type { TextStyle } from "../../../../api/display.js";
import { createPaint } from "../../../../util/style.js";

export interface StyledSpan {
  readonly text: string;
  readonly classes: readonly string[];
}

const CODE = /\x1b\[(\d+)m/;
const STYLES: readonly TextStyle[] = [
  "bold",
  "dim",
  "italic",
  "underline",
  "red",
  "green",
  "yellow",
  "blue",
  "magenta",
  "cyan",
];
/** Each style by the code that starts it, with the code that ends it. */
const STYLES_BY_CODE = new Map(
  STYLES.map((style) => {
    const [, start, , end = ""] = createPaint(true, {})(style, " ").split(CODE);
    return [start, { style, end }];
  }),
);

export function splitStyles(styled: string): StyledSpan[] {
  /** The styles in force, by the code that ends each. So a colour replaces another. */
  const active = new Map<string, string>();
  return styled.split(CODE).flatMap((part, index) => {
    if (index % 2 === 0) return part === "" ? [] : { text: part, classes: [...active.values()] };
    const started = STYLES_BY_CODE.get(part);
    if (started === undefined) active.delete(part);
    else active.set(started.end, `style-${started.style}`);
    return [];
  });
}
