// Reads the invisible marks that `display.style` leaves in presented text. `util/style.ts` cannot do it here: `gui` is
// bundled with its own copy of that module, which lacks the key that the launcher's copy made. So any key is taken, and
// only in what `present` made. Data that imitates a mark can at most colour itself.

/** A key and an SGR code, in base 4. */
const MARK = /[\u2061-\u2064]{24}([\u2061-\u2064]{3})/g;
const FIRST_DIGIT = 0x2061;

export function dropMarks(text: string): string {
  return text.replace(MARK, "");
}

export function marksToEscapeCodes(text: string): string {
  return text.replace(MARK, (_mark, digits: string) => {
    const code = parseInt([...digits].map((digit) => digit.charCodeAt(0) - FIRST_DIGIT).join(""), 4);
    return `\x1b[${code}m`;
  });
}
