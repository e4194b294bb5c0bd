import { escapeControls } from "../../util/escape.js";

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
  #decoder: InstanceType<typeof TextDecoder> | undefined;
  #writing: Promise<void> = Promise.resolve();
  #hasWritten = false;

  constructor(private readonly sink: Sink) {}

  /** Roughly how much waits to be written. */
  get size(): number {
    return this.#text.length + this.#bytes;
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
    this.#pieces.push(this.#text, bytes.length < Output.LARGE ? Buffer.from(bytes) : bytes);
    this.#bytes += this.#text.length + bytes.length;
    this.#text = "";
  }

  discard(): void {
    [this.#text, this.#pieces, this.#bytes] = ["", [], 0];
  }

  /** Resolves when all that was added so far is written. */
  flush(): Promise<void> {
    const pieces = [...this.#pieces, this.#text].filter((piece) => piece.length > 0);
    this.discard();
    if (pieces.length === 0) return this.#writing;
    this.#hasWritten = true;
    const data =
      pieces.length === 1 && pieces[0] ? pieces[0] : Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
    return (this.#writing = this.#writing.then(() => this.sink.write(data)));
  }

  /** The size at which it is time to flush. */
  static readonly LARGE = 64 * 1024;
}
