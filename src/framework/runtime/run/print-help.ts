import { createPaint } from "../../util/style.js";
import type { Page } from "../help/layout.js";
import type { Session } from "./session.js";

/** Lines much longer than this are hard to read. */
const MAX_WIDTH = 110;

export function printHelp({ io, output }: Session, format: (page: Page) => string): Promise<void> {
  const { isTerminal, width = MAX_WIDTH } = io.stdout;
  output.addStyled(format({ width: Math.max(40, Math.min(width, MAX_WIDTH)), paint: createPaint(isTerminal, io.env) }));
  return output.flush();
}
