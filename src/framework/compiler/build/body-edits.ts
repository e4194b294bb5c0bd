// Recognises an edit that stays inside function bodies. It cannot change a spec, so the type checker need not load.
import { extname } from "node:path";
import { transform, type Loader } from "esbuild";

/** The inside of a function's braces, or an arrow function's expression. */
export interface Body {
  readonly start: number;
  readonly end: number;
  readonly isBlock: boolean;
}

/** A source as the type checker read it, with the bodies from which it inferred nothing, in order. */
export interface Outline {
  readonly text: string;
  readonly bodies: readonly Body[];
}

/** Each changed body costs one parse of its file. With more of them, the type checker is quicker. */
const MAX_CHANGED_BODIES = 20;

/**
 * Whether a body could matter to the specs though nothing is inferred from what it returns. It may hold a misplaced
 * annotation, which is an error. In JavaScript it may declare a property, an export, a type or a rest parameter.
 */
export function mayDeclare(path: string, body: string): boolean {
  if (/@(\w+\.)?(command|topic|shared|around)\b(?!\/)/.test(body)) return true;
  return /\.[cm]?jsx?$/.test(path) && /\bthis\b.*=|\b(exports|prototype|arguments|defineProperty)\b|\/\*\*/.test(body);
}

/** The outline of a file's new text, if that differs from the old text only inside its bodies. */
export async function followBodyEdits(path: string, old: Outline, text: string): Promise<Outline | undefined> {
  const bodies = matchBodies(old, text);
  if (bodies === undefined) return undefined;
  const changes = bodies.flatMap((body, index) => {
    const [before, after] = [
      old.text.slice(old.bodies[index]?.start, old.bodies[index]?.end),
      text.slice(body.start, body.end),
    ];
    return before === after ? [] : { body, before, after };
  });
  const isHarmless = ({ before, after }: (typeof changes)[number]): boolean =>
    !mayDeclare(path, after) && listImports(before) === listImports(after);
  if (changes.length > MAX_CHANGED_BODIES || !changes.every(isHarmless)) return undefined;
  const checks = await Promise.all(changes.map(({ body }) => isSelfContained(path, text, body)));
  return checks.every(Boolean) ? { text, bodies } : undefined;
}

/** Another import adds a file to the type checker's program, and that file may declare anything. */
function listImports(body: string): string {
  return (body.match(/\b(import|require)\s*\([^)]*/g) ?? []).join("\n");
}

/** Finds the text between the old bodies in the new text, in order. What lies between those pieces is the new bodies. */
function matchBodies(old: Outline, text: string): Body[] | undefined {
  const head = old.text.slice(0, old.bodies[0]?.start);
  if (!text.startsWith(head)) return undefined;
  const bodies: Body[] = [];
  let start = head.length;
  for (const [index, body] of old.bodies.entries()) {
    const next = old.bodies[index + 1];
    const [inside, piece] = [old.text.slice(body.start, body.end), old.text.slice(body.end, next?.start)];
    let end = text.length - piece.length;
    if (next) end = text.startsWith(inside + piece, start) ? start + inside.length : text.indexOf(piece, start);
    if (end < start || !text.startsWith(piece, end)) return undefined;
    bodies.push({ start, end, isBlock: body.isBlock });
    start = end + piece.length;
  }
  return start === text.length ? bodies : undefined;
}

/**
 * Whether the new body is whole, rather than text that closes its function and declares another, or opens a comment.
 * It is put between two words that must pair up, and the file must still parse.
 */
async function isSelfContained(path: string, text: string, { start, end, isBlock }: Body): Promise<boolean> {
  const [open, close] = isBlock ? ["do {", "} while (0)"] : ["0 ? ", " : 0"];
  const wrapped = text.slice(0, start) + open + text.slice(start, end) + close + text.slice(end);
  const loader = (extname(path).replace(/^\.[cm]?/, "") || "ts") as Loader;
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
  return transform(wrapped, { loader, tsconfigRaw, logLevel: "silent" }).then(
    () => true,
    () => false,
  );
}

/** Where a line and column outside every body lie after the edit. Both count from 1. */
export function movePosition(
  old: Outline,
  now: Outline,
  line: number,
  column: number,
): { line: number; column: number } {
  const offset = old.text.split("\n", line - 1).reduce((sum, { length }) => sum + length + 1, column - 1);
  const last = old.bodies.findLastIndex(({ end }) => end <= offset);
  const lines = now.text.slice(0, offset + (now.bodies[last]?.end ?? 0) - (old.bodies[last]?.end ?? 0)).split("\n");
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}
