/** A quote, a backslash (an escape even inside fish's single quotes), or a run of what a terminal must not be sent. */
const SPECIAL = /(['\\]|[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]+)/;

/** Quotes a word so that bash, zsh, fish or any POSIX shell reads it back unchanged, and so that it is safe to show. */
export function quoteForShell(word: string): string {
  if (/^[\w@+:,./-][\w@%+=:,./-]*$/.test(word)) return word;
  const quotePiece = (piece: string, index: number): string => {
    if (index % 2 === 0) return piece && `'${piece}'`;
    if (piece === "'" || piece === "\\") return `\\${piece}`;
    // Neither dash nor fish reads $'\033'.
    return `"$(printf '${[...Buffer.from(piece)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("")}')"`;
  };
  return word.split(SPECIAL).map(quotePiece).join("") || "''";
}
