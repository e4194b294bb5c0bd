import { closeSync, fsyncSync, openSync, writeSync } from "node:fs";
import { randomLcg } from "d3-random";

const SYLLABLES = "ba be bo ca da del fa gor ha ken la li mar mo na nor pa ri sa sen ta tor va vil".split(" ");

/** Writes rows of about 67 bytes: an integer, a name, a decimal, a date, a code and free text, some quoted or accented. */
export function generateRows(path: string, count: number): void {
  const random = randomLcg(0.5);
  const below = (limit: number): number => Math.floor(random() * limit);
  const pick = (items: readonly string[]): string => items[below(items.length)] ?? "";
  const makeWord = (length: number): string => Array.from({ length }, () => pick(SYLLABLES)).join("");
  const cities = Array.from({ length: 50_000 }, () =>
    makeWord(3 + below(4)).replace(/^./, (first) => first.toUpperCase()),
  );
  const days = Array.from({ length: 3650 }, (_, day) =>
    new Date(Date.UTC(2015, 0, 1 + day)).toISOString().slice(0, 10),
  );
  const notes = Array.from({ length: 20_000 }, (_, index) => {
    const words = Array.from({ length: 2 + below(3) }, () => makeWord(2 + below(2)));
    if (index % 10 === 0) return `"${words.join(", ")}"`;
    return index % 100 === 1 ? `"${words.join(" ")} ""x"""` : words.join(index % 20 === 2 ? "é " : " ");
  });
  const file = openSync(path, "w");
  let text = "id,city,amount,day,code,note\n";
  for (let id = 1; id <= count; id++) {
    text += `${id},${pick(cities)},${(below(11_000_000) / 100 - 10_000).toFixed(2)},${pick(days)},K${1000 + below(9000)},${pick(notes)}\n`;
    if (id % 1000 !== 0 && id < count) continue;
    writeSync(file, text);
    text = "";
  }
  // Otherwise the disk is still busy with this file while the first contender is timed.
  fsyncSync(file);
  closeSync(file);
}
