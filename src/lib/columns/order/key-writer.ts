const EMPTY = 0xff;
const MISFIT = 0xfe;
/** The first byte of the number 0. That of any other number moves away from it with the power of ten. */
const ZERO = 0x7f;
/** The powers of ten, either side of 0, that fit in the first byte. */
const NEAR_POWER = 55;
const MOMENT = 0x40;

/**
 * Writes values as bytes that compare as the values do, and of which none is the start of another.
 *
 * @remarks
 * A `flip` of 0xff inverts a value's bytes, which reverses its order. The first byte of a value is below `EMPTY`
 * either way, and that of a typed value below `MISFIT`, so that these two come last in both directions.
 */
export class KeyWriter {
  bytes = Buffer.allocUnsafeSlow(1 << 14);
  length = 0;

  writeEmpty(): void {
    this.reserve(1)[this.length++] = EMPTY;
  }

  /** Comes before the text of a cell that is not of its column's type. */
  writeMisfitTag(): void {
    this.reserve(1)[this.length++] = MISFIT;
  }

  /** Each byte is raised by one, which leaves 0 to end the text although NUL is data. */
  writeText(source: Uint8Array, start: number, end: number, flip: number): void {
    const bytes = this.reserve(end - start + 1);
    let length = this.length;
    for (let at = start; at < end; at++) {
      const byte = source[at]!;
      bytes[length++] = (byte < 0xfd ? byte + 1 : 0xfe) ^ flip;
    }
    bytes[length++] = flip;
    this.length = length;
  }

  /** Writes text in which each run of digits compares as a number. The text itself follows, and settles `07` and `7`. */
  writeNaturalText(source: Buffer, flip: number): void {
    const marked = source.toString("latin1").replace(/\d+/g, (run) => {
      const digits = run.replace(/^0+/, "");
      // The longer number is the larger. Its length starts with a digit, which keeps its place among other characters.
      const length = String(digits.length);
      return `${length.length}${length}${digits}`;
    });
    this.writeText(Buffer.from(marked, "latin1"), 0, marked.length, flip);
    this.writeText(source, 0, source.length, flip);
  }

  writeBytes(source: Buffer): void {
    this.length += source.copy(this.reserve(source.length), this.length);
  }

  /**
   * Writes digits with an optional minus and mark, times ten to a power: first the size, then the digits in pairs.
   * No digit is rounded away, however many there are.
   *
   * @returns False, with nothing written, for any other spelling.
   */
  writeNumber(source: Uint8Array, start: number, end: number, mark: number, power: number, flip: number): boolean {
    const isNegative = source[start] === 45;
    let point = -1;
    if (isNegative) start++;
    for (let at = start; at < end; at++) {
      if ((source[at]! - 48) >>> 0 <= 9) continue;
      if (source[at] !== mark || point >= 0 || at === start) return false;
      point = at;
    }
    if (start === end) return false;
    const bytes = this.reserve(end - start + 8);
    let length = this.length;
    // Both marks come before "0" in ASCII.
    let first = start;
    let last = end - 1;
    while (first < end && source[first]! <= 48) first++;
    while (last > first && source[last]! <= 48) last--;
    if (first === end) {
      bytes[this.length++] = ZERO ^ flip;
      return true;
    }
    if (point < 0) point = end;
    const exponent = power + point - first + (first > point ? 1 : 0);
    const size = 2 + NEAR_POWER + Math.max(-NEAR_POWER - 1, Math.min(NEAR_POWER + 1, exponent));
    bytes[length++] = (isNegative ? ZERO - size : ZERO + size) ^ flip;
    // Among negative numbers, the larger comes first.
    const mask = isNegative ? flip ^ 0xff : flip;
    if (Math.abs(exponent) > NEAR_POWER) {
      for (let shift = 24; shift >= 0; shift -= 8) bytes[length++] = ((exponent + 0x40000000) >> shift) ^ mask;
    }
    for (let at = first; at <= last;) {
      let pair = (source[at++]! - 48) * 10;
      if (at === point) at++;
      if (at <= last) pair += source[at++]! - 48;
      if (at === point) at++;
      // The lowest bit says that more pairs follow.
      bytes[length++] = (2 * pair + (at <= last ? 1 : 0)) ^ mask;
    }
    this.length = length;
    return true;
  }

  writeMoment(milliseconds: number, finerDigits: string, flip: number): void {
    const bytes = this.reserve(9 + finerDigits.length);
    // Fifty bits hold the years 1 to 9999. The one below them says that finer digits follow.
    const value = (milliseconds + 2 ** 47) * 2 + (finerDigits === "" ? 0 : 1);
    const high = Math.floor(value / 2 ** 32);
    const low = value >>> 0;
    let length = this.length;
    bytes[length++] = (MOMENT + (high >> 16)) ^ flip;
    for (let shift = 8; shift >= 0; shift -= 8) bytes[length++] = (high >> shift) ^ flip;
    for (let shift = 24; shift >= 0; shift -= 8) bytes[length++] = (low >>> shift) ^ flip;
    this.length = length;
    if (finerDigits !== "") this.writeText(Buffer.from(finerDigits), 0, finerDigits.length, flip);
  }

  /** Makes room for more bytes, and gives the buffer. */
  reserve(size: number): Buffer {
    if (this.length + size > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * (this.length + size));
    return this.bytes;
  }
}
