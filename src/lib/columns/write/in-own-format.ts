import { isUtf8 } from "node:buffer";
import { CommandError } from "mytool";
import { findLastLineEnd } from "../scan/batch.js";
import type { Table } from "../sniff/open-table.js";
import type { Blocks } from "./write-output.js";

/** Puts blocks of whole records under a table's own mark, title lines and header, in its own encoding. */
export async function* writeInOwnFormat({ body, options }: Table, records: Blocks): Blocks {
  const { source, start, lineEnd } = body;
  const encode = (block: Buffer): Buffer => {
    const { transcoder, name } = source.encoding;
    if (transcoder === undefined) return block;
    if (isUtf8(block) || options.errors === "replace") return transcoder.fromUtf8(block);
    const advice = "columns read names their line, and --errors replace puts U+FFFD in their place";
    throw new CommandError(`${source.name} has bytes that are not valid ${name}: ${advice}.`, { code: "BAD_ENCODING" });
  };
  const { bytes: top } = await source.peek(start);
  const isEnded = findLastLineEnd(top, top.length, true) === top.length;
  let waiting: Buffer | undefined = Buffer.concat([
    source.mark,
    encode(isEnded ? top : Buffer.concat([top, Buffer.from(lineEnd)])),
  ]);
  for await (const block of records) {
    // Nothing is given before the first records are, so that a sort that fails prints no header.
    if (waiting !== undefined) yield waiting;
    waiting = undefined;
    yield encode(block);
  }
  if (waiting !== undefined) yield waiting;
}
