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

const PARTS: Readonly<Record<string, () => void>> = {
  unchanged: timeUnchanged,
  changed: timeChanged,
  first: timeFirstCopy,
  large: timeLargeFile,
  rename: timeRename,
  sparse: timeSparse,
  snapshot: timeSnapshot,
  calls: countCalls,
  scale: measureScale,
};

const words = process.argv.slice(2);
if (!words.every((word) => Object.hasOwn(PARTS, word))) {
  console.error(`Usage: npm run perf -- sync [${Object.keys(PARTS).join("|")}]...`);
  process.exit(2);
}
for (const word of words.length > 0 ? words : Object.keys(PARTS)) PARTS[word]?.();
