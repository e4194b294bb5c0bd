// Times here are whole milliseconds on the shop's wall clock, counted as if it were UTC. So no time zone and no
// daylight saving can touch them.

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

/** When a shop works. It is open on one day of the week at least. */
export interface OpeningHours {
  /** The time from midnight to opening. */
  readonly opens: number;
  /** The time from midnight to closing. */
  readonly closes: number;
  /** How busy each day is, Monday first. 0 is closed. */
  readonly weekPattern: readonly number[];
}

export function findMidnight(time: number): number {
  return Math.floor(time / DAY) * DAY;
}

export function findMultiplier({ weekPattern }: OpeningHours, time: number): number {
  return weekPattern[(new Date(time).getUTCDay() + 6) % 7] ?? 0;
}

/** When work that starts within opening hours ends. The result is within opening hours too. */
export function addWorkingTime(hours: OpeningHours, start: number, work: number): number {
  let midnight = findMidnight(start);
  let sinceMidnight = start - midnight + work;
  while (sinceMidnight >= hours.closes) {
    sinceMidnight -= hours.closes - hours.opens;
    do midnight += DAY;
    while (findMultiplier(hours, midnight) === 0);
  }
  return midnight + sinceMidnight;
}

/** ISO 8601 with no zone. */
export function formatWallClock(time: number): string {
  return new Date(time).toISOString().slice(0, -1);
}
