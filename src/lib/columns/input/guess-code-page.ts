import { loadEncoding } from "./codec.js";

/** Files that are said to be in these are nearly always in the Windows code page that extends them. */
const SUPERSETS: Readonly<Record<string, string>> = {
  "iso-8859-1": "windows-1252",
  "iso-8859-9": "windows-1254",
  "iso-8859-8": "windows-1255",
};
const LATIN = /^(windows-125[024]|iso-8859-2)$/;
/** What Western European text holds beyond ASCII. A capital is not expected after a small letter, nor a sign in a word. */
const WESTERN =
  /[à-ïñ-öø-üßœ’–—\u00a0]|(?<![a-z])[À-ÏÑ-ÖØ-Ü]|(?<![a-zA-Z])[‘“„«¿¡€£¥§µ±½]|[”»…€£°ºª²³©®™×·•](?![a-z])/g;

/** The bytes of everyday words in each encoding, for a sample too short for statistics. */
const SHAPES = [
  ["windows-1251", /(?<![\x80-\xff])[\xc0-\xff][\xe0-\xff\xb8]+(?![\x80-\xff])/g],
  ["euc-kr", /(?<![\x80-\xff])(?:[\xb0-\xc8][\xa1-\xfe])+(?![\x80-\xff])/g],
  ["gb18030", /(?<![\x80-\xff])(?:[\xb0-\xd7][\xa1-\xfe])+(?![\x80-\xff])/g],
  ["shift_jis", /(?:[\x81-\x98][\x40-\xfc]){2,}/g],
] as const;

const countCharacters = (text: string, pattern: RegExp): number => text.match(pattern)?.join("").length ?? 0;

/** The likeliest legacy encoding of text that is not UTF-8. It is a guess, and the caller says so. */
export async function guessCodePage(bytes: Buffer): Promise<string> {
  // Digits and separators drown the statistics, so only the cells with a byte beyond ASCII are shown.
  const cells = bytes.toString("latin1", 0, 1 << 22).split(/[\t\r\n,;"]+/);
  const text = cells
    .filter((cell) => /[\x80-\xff]/.test(cell))
    .slice(0, 2000)
    .join(" ");
  const sample = Buffer.from(text, "latin1");
  const beyondAscii = countCharacters(text, /[\x80-\xff]/g);
  const decode = async (name: string): Promise<string> =>
    (await loadEncoding(name)).codec.decode(sample, 0, sample.length);
  const measureWestern = async (name: string): Promise<number> =>
    countCharacters(await decode(name), WESTERN) / beyondAscii;

  // In a Latin alphabet, accented letters stand alone or in pairs among plain ones. Kana are pairs led by 0x82 or 0x83.
  const isLatin = countCharacters(text, /[\x80-\xff]{3,}|(?:[\x81-\x83][\x40-\xfc]){3,}/g) * 3 < beyondAscii;
  const western = isLatin ? await measureWestern("windows-1252") : 0;
  if (western > 0.95) return "windows-1252";

  const names: string[] = [];
  for (const name of isLatin && western < 0.6 && beyondAscii >= 4 ? ["macintosh", "cp850"] : []) {
    if ((await measureWestern(name)) > 0.9) names.push(name);
  }
  const { analyse } = await import("chardet");
  const matches = analyse(sample)
    .map(({ name, confidence }) => ({ name: SUPERSETS[name.toLowerCase()] ?? name.toLowerCase(), confidence }))
    .filter(
      ({ name }) =>
        LATIN.test(name) === isLatin &&
        !/^(utf|ascii|iso-2022|windows-1258)/.test(name) &&
        (!isLatin || beyondAscii >= 12),
    );
  const listAbove = (least: number): string[] =>
    matches.filter(({ confidence }) => confidence > least).map(({ name }) => name);
  const shaped = SHAPES.filter(([, shape]) => !isLatin && countCharacters(text, shape) > 0.8 * beyondAscii);
  names.push(...listAbove(50), ...shaped.map(([name]) => name), ...listAbove(10));
  // Mac Roman gives a letter for every byte, so it ends the search. Latin text is never better read as Shift JIS.
  for (const name of [...names, "windows-1252", "windows-1250", ...(isLatin ? [] : ["shift_jis"]), "macintosh"]) {
    if (!(await decode(name)).includes("\ufffd")) return name;
  }
  return "windows-1252";
}
