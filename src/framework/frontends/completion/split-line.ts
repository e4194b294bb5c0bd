export type Shell = "bash" | "zsh" | "fish" | "powershell";

/** PowerShell's script passes the line in this variable, since on Windows an argument's quotes may be lost on the way. */
export const LINE_VARIABLE = "MYTOOL_COMPLETE_LINE";

export interface Line {
  /** The finished words, the program's name first. */
  readonly words: readonly string[];
  /** The word at the cursor, as far as the cursor. */
  readonly current: string;
  /** The quote that is still open at the cursor, if any. */
  readonly quote: string;
  /** Whether the word at the cursor is the file of a `<` or a `>`. */
  readonly isRedirected: boolean;
}

/** Splits an unfinished command line at its blanks, and takes out its quotes. Nothing in it is expanded or run. */
export function splitLine(text: string, shell: Shell): Line {
  const escape = shell === "powershell" ? "`" : "\\";
  const words: string[] = [];
  let word: string | undefined;
  let [quote, isRedirected] = ["", false];
  const finish = (): void => {
    if (word === undefined) return;
    // Before the program's name: a variable's assignment, or PowerShell's call operator.
    const isPrefix = words.length === 0 && /^(\w+=|&$)/.test(word);
    if (!isRedirected && !isPrefix) words.push(word);
    [word, isRedirected] = [undefined, false];
  };
  for (let index = 0; index < text.length; index++) {
    const [character, next] = [text.charAt(index), text.charAt(index + 1)];
    const escapable = quote === '"' ? '"\\$`\n' : shell === "fish" ? "'\\" : "";
    // In PowerShell, a quote is doubled to stand inside its own kind.
    if (shell === "powershell" && character === quote && next === quote) word += text.charAt(++index);
    else if (character === escape && (quote === "" || (next !== "" && escapable.includes(next)))) {
      if (text[++index] !== "\n") word = (word ?? "") + next;
    } else if (quote !== "") {
      if (character === quote) quote = "";
      else word += character;
    } else if (character === "'" || character === '"') [word, quote] = [word ?? "", character];
    else if (" \t\n".includes(character)) finish();
    else if (character === "<" || character === ">") {
      if (/^(\d|&)$/.test(word ?? "")) word = undefined;
      finish();
      isRedirected = true;
    } else word = (word ?? "") + character;
  }
  return { words, current: word ?? "", quote, isRedirected };
}
