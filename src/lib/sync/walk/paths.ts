/**
 * A name or a path as the file system has it, one character a byte. Names need not be UTF-8, and decoding would make
 * two of them equal. Such strings also compare in byte order.
 */
export type RawPath = string;

/** `node:fs`. An `import` of it would also load Node's streams, which would slow the start of `ls`. */
export const fs = process.getBuiltinModule("node:fs");

const SLASH = 0x2f;
const NOT_ASCII = /[^\0-\x7f]/;
const STRAY_BYTE = /([\udc80-\udcff])/u;
const UTF8_CHARACTER_OR_STRAY_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[\x80-\xff]/g;

/** Decodes a path without loss: a byte that is not UTF-8 becomes a lone surrogate, U+DC80 to U+DCFF, as in Python. */
export function toText(path: RawPath): string {
  if (!NOT_ASCII.test(path)) return path;
  const text = Buffer.from(path, "latin1").toString();
  if (!text.includes("\ufffd")) return text;
  return path.replace(UTF8_CHARACTER_OR_STRAY_BYTE, (bytes) =>
    bytes.length === 1 ? String.fromCharCode(0xdc00 + bytes.charCodeAt(0)) : Buffer.from(bytes, "latin1").toString(),
  );
}

/** The reverse of {@link toText}. */
export function toRaw(text: string): RawPath {
  if (!NOT_ASCII.test(text)) return text;
  return text
    .split(STRAY_BYTE)
    .map((part, index) =>
      index % 2 === 1 ? String.fromCharCode(part.charCodeAt(0) - 0xdc00) : Buffer.from(part).toString("latin1"),
    )
    .join("");
}

/** The form of a path that `node:fs` takes. */
export function toSystem(path: RawPath): string | Buffer {
  return NOT_ASCII.test(path) ? Buffer.from(path, "latin1") : path;
}

/** Joins two paths, either of which may be empty, and changes nothing in them. */
export function joinPath(folder: string, name: string): string {
  if (folder === "" || name === "") return folder + name;
  return addSeparator(folder) + name;
}

/**
 * A folder's path, ready for a name to be appended. On Windows, `C:` means that drive's current folder, and `C:/` its
 * root.
 */
export function addSeparator(folder: string, isWindows = process.platform === "win32"): string {
  return folder.endsWith("/") || (isWindows && /\\$|^[a-z]:$/i.test(folder)) ? folder : `${folder}/`;
}

/** A path in quotes for a message, with control characters and stray bytes escaped. */
export function quotePath(path: RawPath): string {
  return JSON.stringify(toText(path)).replace(/\\\\|\\udc([89a-f][0-9a-f])/g, (all, byte?: string) =>
    byte === undefined ? all : `\\x${byte}`,
  );
}

/** The folder of a relative path, which is empty at the top. */
export function findParent(path: RawPath): RawPath {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

export function findName(path: RawPath): RawPath {
  // On a short name, this loop is several times quicker than a call to `lastIndexOf`.
  let start = path.length;
  while (start > 0 && path.charCodeAt(start - 1) !== SLASH) start--;
  return path.slice(start);
}
