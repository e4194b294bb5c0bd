import { loadAddon } from "../common/addon.js";

/** The loops of native/columns. Each has a twin in TypeScript, of the same name unless another is given. */
export interface Addon {
  scanRecords(
    bytes: Uint8Array,
    start: number,
    end: number,
    separator: number,
    quote: number,
    strip: boolean,
    records: Int32Array,
    cells: Int32Array,
  ): number;
  /** Is `RecordWriter.writeUsual` for `formatRows`. */
  formatRecords(
    bytes: Buffer,
    records: Int32Array,
    cells: Int32Array,
    chosen: Int32Array,
    out: Buffer,
    cursor: Uint32Array,
    columns: Int32Array,
    style: number,
    joints: Buffer,
    jointSizes: Int32Array,
    nullMarkers: Buffer,
  ): void;
  /** Is `RecordWriter.writeUsual` for `CellCopier`. With no indexes, it copies whole records. */
  copyCells(
    bytes: Buffer,
    records: Int32Array,
    cells: Int32Array,
    chosen: Int32Array,
    out: Buffer,
    cursor: Uint32Array,
    indexes: Int32Array,
    separator: number,
    widest: number,
  ): void;
  /** Writes keys as `KeyBuilder` does, from a record on, and gives the first record that it leaves to that class. */
  writeKeys(
    bytes: Buffer,
    records: Int32Array,
    cells: Int32Array,
    from: number,
    count: number,
    columns: Int32Array,
    places: Int32Array,
    isUtf8: boolean,
    out: Buffer,
    starts: Int32Array,
  ): number;
  packFrames(
    bytes: Buffer,
    records: Int32Array,
    keys: Buffer,
    keyStarts: Int32Array,
    from: number,
    to: number,
    out: Buffer,
  ): number;
  /** Works on another thread, so the buffers must be left alone until it is done. */
  sortFrames(frames: Buffer, count: number, scratch: Buffer, out: Buffer): Promise<void>;
  mergeFrames(blocks: readonly Buffer[], cursors: Uint32Array, out: Buffer, keepKeys: boolean): number;
  /**
   * Asks for large pages of memory, and has another thread make those of the first bytes ready. This and the next two
   * are only advice to the system, so they need no twins.
   */
  preparePages(bytes: Buffer, length: number): void;
  /** Gives the memory of a buffer's first bytes back to the system. Their content is lost. */
  releasePages(this: void, bytes: Buffer, length: number): void;
  /** Gives a range of a file back to the system. */
  discardRange(descriptor: number, position: number, length: number): Promise<void>;
}

export const findAddon = (): Addon | undefined => loadAddon<Addon>("columns");
