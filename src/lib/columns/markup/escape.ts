/** The lines of a cell, with each control character written as `\x1b`. A tab becomes a space, as its width is unknown. */
function splitLines(text: string): string[] {
  const escapeControl = (control: string): string => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return text.split(/\r\n|[\r\n\u2028\u2029]/).map((line) =>
    line
      .replaceAll("\t", " ")
      .replace(/\p{Cc}/gu, escapeControl)
      .trim(),
  );
}

/** An underscore inside a word is no markup in either language. */
const LOOSE_UNDERSCORES = /(?<![\p{L}\d])_|_(?![\p{L}\d])/gu;

export function escapeMarkdown(text: string): string {
  const escapeLine = (line: string): string =>
    line.replace(/[\\`*[\]<>|~$]|&(?=#?\w+;)/g, "\\$&").replace(LOOSE_UNDERSCORES, "\\_");
  return splitLines(text).map(escapeLine).join("<br>");
}

/** What would start a list, a directive, a field, an option, a doctest or a rule. */
const BLOCK_START =
  /^(?:[-+•‣⁃](?: |$)|\.\.(?: |$)|:|>>>|\(?(?:\d+|[a-z#]|[ivxlcdm]+)[.)](?: |$)|(?:--?|[+/])\w.* {2}|\+-|=+ +=|([!-/:-@[\\\]^{}~])\1+$)/i;

/** The lines of a cell in reStructuredText. Several become a line block, which keeps the breaks. */
export function escapeRst(text: string): string[] {
  const lines = splitLines(text).map((line) => {
    const inline = line
      .replace(/[\\`*|]/g, "\\$&")
      .replace(LOOSE_UNDERSCORES, "\\_")
      .replace(/::$/, ":\\:");
    // A backslash escapes only punctuation. Before a letter, it takes a space, and that pair is rendered as nothing.
    return BLOCK_START.test(inline) ? (/^[\w\\]/.test(inline) ? "\\ " : "\\") + inline : inline;
  });
  return lines.length === 1 ? lines : lines.map((line) => `| ${line}`.trimEnd());
}
