import { escapeControls } from "../../util/escape.js";
import { applyStyleMarks } from "../../util/style.js";
import { DECLINED, type RowEncoder } from "./row-encoder.js";

/** Somewhere to write. */
export interface Sink {
  readonly isTerminal: boolean;
  /** The terminal's width, where it is known. */
  readonly width: number | undefined;
  /** Resolves once the data is handed to the system. Rejects with code EPIPE when the reader has gone. */
  write(data: string | Uint8Array): Promise<void>;
}

/** Gathers small pieces into large writes, and keeps control characters in data away from a terminal. */
export class Output {
  #text = "";
  #pieces: (string | Uint8Array)[] = [];
  #bytes = 0;
  /** Rows that were encoded in place. They come after `#pieces` and before `#text`. */
  #encoded: Buffer | undefined;
  #encodedLength = 0;
  #decoder: InstanceType<typeof TextDecoder> | undefined;
  #writing: Promise<void> = Promise.resolve();
  #hasWritten = false;

  constructor(private readonly sink: Sink) {}

  /** Roughly how much waits to be written. */
  get size(): number {
    return this.#text.length + this.#bytes + this.#encodedLength;
  }

  get hasWritten(): boolean {
    return this.#hasWritten;
  }

  add(text: string): void {
    this.#text += this.sink.isTerminal ? escapeControls(text) : text;
  }

  /** For text that is already escaped and carries our own styles. */
  addStyled(text: string): void {
    this.#text += text;
  }

  addBytes(bytes: Uint8Array): void {
    if (this.sink.isTerminal) return this.add((this.#decoder ??= new TextDecoder()).decode(bytes, { stream: true }));
    // A small piece may wait here while its producer fills the same buffer again; a large one is written at once.
    this.#closePieces();
    this.#pieces.push(bytes.length < Output.LARGE ? Buffer.from(bytes) : bytes);
    this.#bytes += bytes.length;
  }

  /** Adds a row by an encoder, and says whether the encoder took it. It never does for a terminal. */
  addEncoded(encode: RowEncoder, row: unknown): boolean {
    if (this.sink.isTerminal) return false;
    if (this.#text !== "" || this.#encodedLength > Output.LARGE) this.#closePieces();
    const end = encode(row, (this.#encoded ??= Buffer.allocUnsafeSlow(2 * Output.LARGE)), this.#encodedLength);
    if (end !== DECLINED) this.#encodedLength = end;
    return end !== DECLINED;
  }

  /** Moves the encoded rows and the text to the pieces. A sink may keep a piece, so its memory is not used again. */
  #closePieces(): void {
    const [encoded, length] = [this.#encoded, this.#encodedLength];
    if (encoded !== undefined && length > 0) {
      this.#pieces.push(encoded.subarray(0, length));
      this.#encoded = encoded.length - length > Output.LARGE ? encoded.subarray(length) : undefined;
    }
    if (this.#text !== "") this.#pieces.push(applyStyleMarks(this.#text));
    this.#bytes += length + this.#text.length;
    [this.#text, this.#encodedLength] = ["", 0];
  }

  discard(): void {
    [this.#text, this.#pieces, this.#bytes, this.#encodedLength] = ["", [], 0, 0];
  }

  /** Resolves when all that was added so far is written. */
  flush(): Promise<void> {
    this.#closePieces();
    const pieces = this.#pieces.filter((piece) => piece.length > 0);
    this.discard();
    if (pieces.length === 0) return this.#writing;
    this.#hasWritten = true;
    const data =
      pieces.length === 1 && pieces[0]
        ? pieces[0]
        : Buffer.concat(pieces.map((piece) => (typeof piece === "string" ? Buffer.from(piece) : piece)));
    return (this.#writing = this.#writing.then(() => this.sink.write(data)));
  }

  /** The size at which it is time to flush. */
  static readonly LARGE = 64 * 1024;
}
