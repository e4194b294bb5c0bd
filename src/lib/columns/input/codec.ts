import { isUtf8 } from "node:buffer";
import { UsageError } from "mytool";

/** An encoding in which ASCII is itself, so that records can be found in its bytes without decoding them. */
export interface Codec {
  readonly name: string;
  /** For each byte, whether it starts a pair whose second byte may look like ASCII. Most encodings have none. */
  readonly leads?: Uint8Array;
  /** Decodes a range. What is not valid becomes U+FFFD. */
  decode(bytes: Buffer, start: number, end: number): string;
  encode(text: string): Buffer;
}

/** How a file stores its text. One that is not a `Codec`, such as UTF-16, is read through UTF-8. */
export interface Encoding {
  readonly name: string;
  readonly codec: Codec;
  readonly transcoder?: {
    toUtf8(): (chunk: Buffer | undefined) => Buffer;
    fromUtf8(bytes: Buffer): Buffer;
  };
}

export const UTF8: Codec = {
  name: "utf-8",
  decode: (bytes, start, end) => bytes.toString("utf8", start, end),
  encode: (text) => Buffer.from(text),
};

/** Whether decoding put U+FFFD in the place of bad bytes. */
export function isDamaged(text: string, codec: Codec, bytes: Buffer, start: number, end: number): boolean {
  return text.includes("\ufffd") && !(codec === UTF8 && isUtf8(bytes.subarray(start, end)));
}

/** Windows-1252's punctuation. In UTF-8 these bytes only go on with a character, so alone they cannot be one cut short. */
const PASTED_PUNCTUATION: Readonly<Record<string, string>> = {
  ...{ "\x85": "…", "\x91": "‘", "\x92": "’", "\x93": "“", "\x94": "”", "\x95": "•", "\x96": "–", "\x97": "—" },
  ...{ "\x99": "™", "\xa0": "\u00a0", "\xa3": "£", "\xa9": "©", "\xae": "®", "\xb0": "°" },
};

/** Decodes UTF-8 into which Windows-1252's punctuation was pasted. It gives undefined if any other byte is bad. */
export function decodeWithPastedPunctuation(bytes: Buffer): string | undefined {
  const mended = bytes
    .toString("latin1")
    .replace(/[\xc2-\xdf].|[\xe0-\xef]..|[\xf0-\xf4]...|[\x80-\xbf]/gs, (sequence) => {
      const character = PASTED_PUNCTUATION[sequence];
      return character === undefined ? sequence : Buffer.from(character).toString("latin1");
    });
  const utf8 = Buffer.from(mended, "latin1");
  return isUtf8(utf8) ? utf8.toString() : undefined;
}

/** Node's own `TextDecoder` is not used: it reads Windows-1252 as Latin-1 in some versions, and cannot encode. */
export async function loadEncoding(label: string): Promise<Encoding> {
  const name = label.toLowerCase();
  if (/^utf[-_]?8([-_]sig)?$/.test(name)) return { name: "utf-8", codec: UTF8 };
  const { default: iconv } = await import("iconv-lite");
  if (!iconv.encodingExists(name) || /^(base64|hex|utf-?7.*)$/.test(name)) {
    const message = `Unknown encoding "${label}". Some known ones: utf-8, utf-16le, windows-1252, shift_jis, gbk.`;
    throw new UsageError(message);
  }
  const decode = (bytes: Buffer): string => iconv.decode(bytes, name, { stripBOM: false });
  const encode = (text: string): Buffer => iconv.encode(text, name, { addBOM: false });
  if (encode("a,\n").toString("latin1") === "a,\n") {
    const leads = Uint8Array.from({ length: 256 }, (_, byte) => Number(decode(Buffer.of(byte, 0x7c)).length === 1));
    const codec: Codec = { name, encode, decode: (bytes, start, end) => decode(bytes.subarray(start, end)) };
    return { name, codec: leads.includes(1) ? { ...codec, leads } : codec };
  }

  const unitSize = encode("a").length;
  const toUtf8 = (): ((chunk: Buffer | undefined) => Buffer) => {
    const decoder = iconv.getDecoder(name, { stripBOM: false });
    let [held, size] = ["", 0];
    return (chunk) => {
      size += chunk?.length ?? 0;
      if (chunk === undefined) return markDamage(held + (decoder.end() || (size % unitSize === 0 ? "" : "\ud800")));
      const text = held + decoder.write(Buffer.from(chunk));
      held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
      return markDamage(text.slice(0, text.length - held.length));
    };
  };
  return { name, codec: UTF8, transcoder: { toUtf8, fromUtf8: (bytes) => encode(bytes.toString()) } };
}

/** Half a surrogate pair becomes a byte that UTF-8 forbids, so that it is found later, in its line and column. */
function markDamage(text: string): Buffer {
  const parts = text.split(/\p{Surrogate}/u).map((part) => Buffer.from(part));
  return Buffer.concat(parts.flatMap((part, index) => (index === 0 ? [part] : [Buffer.of(0xff), part])));
}
