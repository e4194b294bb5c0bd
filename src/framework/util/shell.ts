/** What a terminal must not be sent. A line end is harmless, and every shell reads it between quotes. */
const UNSAFE = /[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/;

/** Quotes a word so that bash, zsh, fish or any POSIX shell reads it back unchanged, and so that it is safe to show. */
export function quoteForShell(word: string): string {
  if (/^[\w@+:,./-][\w@%+=:,./-]*$/.test(word)) return word;
  if (UNSAFE.test(word)) return quoteWithPrintf(word);
  // A backslash goes outside the quotes, since fish reads it as an escape even inside them.
  const pieces = word.split(/(['\\])/).map((piece, index) => (index % 2 === 1 ? `\\${piece}` : piece && `'${piece}'`));
  return pieces.join("") || "''";
}

/** Neither dash nor fish reads `$'\033'`. A substitution drops its last line ends, so those follow it. */
function quoteWithPrintf(word: string): string {
  let end = word.length;
  while (word[end - 1] === "\n") end--;
  const encode = (character: string, index: number): string =>
    UNSAFE.test(character) || "\n'\"\\%!$`()#".includes(character) || (index === 0 && character === "-")
      ? [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("")
      : character;
  return `"$(printf '${[...word.slice(0, end)].map(encode).join("")}')${word.slice(end)}"`;
}
