// These work on bytes, so a file in any encoding that extends ASCII keeps its text.

const [TAB, LF, FORM_FEED, CR, SPACE] = [9, 10, 12, 13, 32];

/** Copies each line's text without the trailing bytes that `isTrimmed` names, then the end that `chooseEnd` gives. */
function rewriteLines(
  content: Buffer,
  isTrimmed: (byte: number | undefined) => boolean,
  chooseEnd: (hadCarriageReturn: boolean) => "\n" | "\r\n",
): Buffer {
  const result = Buffer.allocUnsafe(content.length * (chooseEnd(false) === "\n" ? 1 : 2));
  let length = 0;
  let start = 0;
  for (let feed = content.indexOf(LF); feed !== -1; start = feed + 1, feed = content.indexOf(LF, start)) {
    const hadCarriageReturn = content[feed - 1] === CR;
    let end = hadCarriageReturn ? feed - 1 : feed;
    while (end > start && isTrimmed(content[end - 1])) end--;
    length += content.copy(result, length, start, end);
    if (chooseEnd(hadCarriageReturn) === "\r\n") result[length++] = CR;
    result[length++] = LF;
  }
  return result.subarray(0, length + content.copy(result, length, start));
}

/** Every CR before an LF goes: were one of two left, a second run would find CRLF again. */
export function convertToLf(content: Buffer): Buffer {
  return rewriteLines(
    content,
    (byte) => byte === CR,
    () => "\n",
  );
}

export function convertToCrlf(content: Buffer): Buffer {
  return rewriteLines(
    content,
    () => false,
    () => "\r\n",
  );
}

/** Removes trailing blanks and leaves one final line end. Each line keeps its own kind of end. */
export function trimWhitespace(content: Buffer): Buffer {
  const isBlank = (byte: number | undefined): boolean => byte === SPACE || byte === TAB || byte === CR;
  let end = content.length;
  while (isBlank(content[end - 1]) || content[end - 1] === LF || content[end - 1] === FORM_FEED) end--;
  if (end === 0) return Buffer.alloc(0);
  const nearestFeed = content.includes(LF, end) ? content.indexOf(LF, end) : content.lastIndexOf(LF);
  const body = rewriteLines(content.subarray(0, end), isBlank, (hadReturn) => (hadReturn ? "\r\n" : "\n"));
  return Buffer.concat([body, Buffer.from(content[nearestFeed - 1] === CR ? "\r\n" : "\n")]);
}
