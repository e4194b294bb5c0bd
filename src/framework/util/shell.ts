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

/**
 * Joins words into a line to paste into the user's shell. On Windows that is PowerShell, unless `SHELL` or `MSYSTEM`
 * shows that it is Git Bash or another POSIX shell.
 */
export function formatShellCommand(
  words: readonly string[],
  { platform, env }: Pick<NodeJS.Process, "platform" | "env"> = process,
): string {
  if (platform !== "win32" || env.MSYSTEM || env.SHELL) return words.map(quoteForShell).join(" ");
  const line = words.map(quoteForPowerShell).join(" ");
  // Without the call operator, a line that opens with a quote is only a string.
  return /^['"]/.test(line) ? `& ${line}` : line;
}

/** PowerShell splits `-a.b` and `-a:b`, drops a bare `--`, and may rewrite `1e3` or `1kb`, so those are quoted too. */
export function quoteForPowerShell(word: string): string {
  if (/^(?!\.?\d)(--(?=\w))?[\w./\\][\w./\\:=+-]*$|^-[a-z]+$|^(0|[1-9]\d{0,8})$/i.test(word)) return word;
  // It takes typographic quotes for plain ones.
  if (!UNSAFE.test(word)) return `'${word.replace(/['\u2018-\u201b]/g, "$&$&")}'`;
  const encode = (character: string): string =>
    UNSAFE.test(character) ? `$([char]${character.charCodeAt(0)})` : character.replace(/[`$"\u201c-\u201e]/, "`$&");
  return `"${[...word].map(encode).join("")}"`;
}
