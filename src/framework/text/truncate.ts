import { displayWidth } from "./width.js";

/** Cuts a line to a number of columns, and marks the cut. */
export function truncateText(text: string, width: number): string {
  if (displayWidth(text) <= width) return text;
  const characters = [...text].slice(0, Math.max(0, width));
  while (characters.length > 0 && displayWidth(characters.join("")) >= width) characters.pop();
  return characters.length > 0 ? `${characters.join("")}…` : "";
}
