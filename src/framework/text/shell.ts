/** Quotes a word so that bash, zsh or any POSIX shell reads it back unchanged, and so that it is safe to show. */
export function quoteForShell(word: string): string {
  if (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word)) return word;
  const unsafe = /[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/;
  if (!unsafe.test(word)) return `'${word.replaceAll("'", "'\\''")}'`;
  const spellBytes = (character: string): string => Buffer.from(character).toString("hex").replace(/../g, "\\x$&");
  return `$'${[...word].map((character) => (unsafe.test(character) || "'\\!".includes(character) ? spellBytes(character) : character)).join("")}'`;
}
