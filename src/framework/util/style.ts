// Colour and emphasis, for mytool's own text (`createPaint`) and for what a command presents (`markStyle`).
import type { TextStyle } from "../api/display.js";

export type Paint = (style: TextStyle, text: string) => string;

type Environment = Readonly<Record<string, string | undefined>>;

/** The SGR codes that turn each style on and off. */
const CODES: Readonly<Record<TextStyle, readonly [on: number, off: number]>> = {
  bold: [1, 22],
  dim: [2, 22],
  italic: [3, 23],
  underline: [4, 24],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  blue: [34, 39],
  magenta: [35, 39],
  cyan: [36, 39],
};

/** There is no colour in a pipe, on a dumb terminal or under NO_COLOR. FORCE_COLOR decides for any stream. */
export function usesColour(isTerminal: boolean, env: Environment): boolean {
  const isForced = env.FORCE_COLOR ? !/^(0|false)$/.test(env.FORCE_COLOR) : undefined;
  return !env.NO_COLOR && (isForced ?? (isTerminal && env.TERM !== "dumb"));
}

/** Gives a function that styles text for a stream, or leaves it plain where the stream has no colour. */
export function createPaint(isTerminal: boolean, env: Environment): Paint {
  if (!usesColour(isTerminal, env)) return (_style, text) => text;
  return (style, text) => (text === "" ? "" : `\x1b[${CODES[style][0]}m${text}\x1b[${CODES[style][1]}m`);
}

// A command's result has its escape characters escaped before it reaches a terminal, so a style cannot travel in it as
// an escape code. It travels as a mark: a key that is random for each process, which data therefore cannot contain,
// and then the SGR code. Both are written in base 4, with four invisible characters that take no room in a table.
const FIRST_DIGIT = 0x2061;
const KEY_DIGITS = 24;
const CODE_DIGITS = 3;

/** The key is the process's, since the copy of mytool that reads a mark may not be the one that wrote it. */
const MARKS = Symbol.for("mytool.style-marks");
const shared = globalThis as { [MARKS]?: { readonly key: string; readonly pattern: RegExp } };

function toInvisibleDigits(digits: Iterable<number>): string {
  return String.fromCharCode(...Array.from(digits, (digit) => FIRST_DIGIT + (digit % 4)));
}

function formatMark(code: number): string {
  let marks = shared[MARKS];
  if (marks === undefined) {
    const key = toInvisibleDigits(crypto.getRandomValues(new Uint8Array(KEY_DIGITS)));
    marks = shared[MARKS] = { key, pattern: new RegExp(`${key}([\\u2061-\\u2064]{${CODE_DIGITS}})`, "g") };
  }
  return marks.key + toInvisibleDigits(Array.from(code.toString(4).padStart(CODE_DIGITS, "0"), Number));
}

/** Puts text between the marks of a style. */
export function markStyle(style: TextStyle, text: string): string {
  const [on, off] = [formatMark(CODES[style][0]), formatMark(CODES[style][1])];
  // Each line is marked by itself, so that line ends stay outside. Where an inner style ends, this one starts again.
  return text.replace(/[^\r\n]+/g, (line) => on + line.replaceAll(off, off + on) + off);
}

/** Turns the marks of `markStyle` into escape codes. Call it after the text is escaped. */
export function applyStyleMarks(text: string): string {
  const marks = shared[MARKS];
  if (marks === undefined) return text;
  return text.replace(marks.pattern, (_mark, digits: string) => {
    const code = [...digits].reduce((sum, digit) => sum * 4 + digit.charCodeAt(0) - FIRST_DIGIT, 0);
    return `\x1b[${code}m`;
  });
}

export function removeStyleMarks(text: string): string {
  const marks = shared[MARKS];
  return marks === undefined ? text : text.replace(marks.pattern, "");
}

export function isTextStyle(name: string): name is TextStyle {
  return Object.hasOwn(CODES, name);
}
