// C0 and C1 controls, and the marks that reorder text. A tab and a line end (LF or CRLF) are harmless.
const CONTROLS = /[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]|\r(?!\n)/g;
const NAMED: Readonly<Record<string, string>> = { "\t": "\\t", "\n": "\\n", "\r": "\\r" };

/** Makes text safe for a terminal. JSON stays valid: the controls that it allows raw become `\uXXXX`. */
export function escapeControls(text: string): string {
  return text.replace(CONTROLS, escapeCharacter);
}

/** Like `escapeControls`, for text that must stay on one line. */
export function escapeToOneLine(text: string): string {
  return escapeControls(text.replace(/[\t\n\r]/g, escapeCharacter));
}

function escapeCharacter(character: string): string {
  const hex = character.charCodeAt(0).toString(16);
  return NAMED[character] ?? (character < " " ? `\\x${hex.padStart(2, "0")}` : `\\u${hex.padStart(4, "0")}`);
}

/** A user's word as a message shows it: quoted, on one line, and cut when it is very long. */
export function quoteForMessage(word: string): string {
  return `"${escapeToOneLine(word.length > 200 ? `${word.slice(0, 200)}…` : word)}"`;
}
