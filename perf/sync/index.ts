// `mytool sync` beside rsync and rclone. A word runs one part: `npm run perf -- sync unchanged`.
import { countCalls } from "./calls.js";
import {
  timeChanged,
  timeFirstCopy,
  timeLargeFile,
  timeRename,
  timeSnapshot,
  timeSparse,
  timeUnchanged,
} from "./jobs.js";
import { measureScale } from "./scale.js";

/** They run in this order. Later parts use the copies that `first` makes, and `snapshot` adds links to one of them. */
const PARTS: Readonly<Record<string, () => void>> = {
  first: timeFirstCopy,
  unchanged: timeUnchanged,
  changed: timeChanged,
  calls: countCalls,
  snapshot: timeSnapshot,
  scale: measureScale,
  large: timeLargeFile,
  rename: timeRename,
  sparse: timeSparse,
};

const words = process.argv.slice(2);
if (!words.every((word) => Object.hasOwn(PARTS, word))) {
  console.error(`Usage: npm run perf -- sync [${Object.keys(PARTS).join("|")}]...`);
  process.exit(2);
}
for (const [word, run] of Object.entries(PARTS)) if (words.length === 0 || words.includes(word)) run();
