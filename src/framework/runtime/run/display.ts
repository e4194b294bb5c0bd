import type { StyledDisplay } from "../../api/display.js";
import { isTextStyle, markStyle, usesColour } from "../../util/style.js";
import { formatBytes } from "../../util/units.js";
import { formatTable } from "../render/table.js";
import type { Io } from "./frontend.js";

/** What a command's `present` function draws with. */
export function createDisplay({ stdout, env }: Pick<Io, "stdout" | "env">): StyledDisplay {
  const hasColour = usesColour(stdout.isTerminal, env);
  return {
    isTerminal: stdout.isTerminal,
    width: stdout.width ?? 80,
    table: formatTable,
    bytes: formatBytes,
    style: (styles, text) =>
      [styles].flat().reduce((styled, style: string) => {
        // Checked in a pipe too, so that an author's tests find the mistake.
        if (!isTextStyle(style)) throw new TypeError(`display.style has no style "${style}".`);
        return hasColour ? markStyle(style, styled) : styled;
      }, String(text)),
  };
}
