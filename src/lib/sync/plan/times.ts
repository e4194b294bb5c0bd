/** The steps in which drives keep times, in milliseconds: FAT, then HFS+ and SFTP, then exFAT. */
const GRANULES = [2000, 1000, 10];

/** Linux stamps files from a clock that may tick only every 10 ms, so two ticks are sure to change its reading. */
export const CLOCK_TICK_MS = 20;

/** Node sets a time to the microsecond at best. */
export function isSameTime(source: number, copy: number): boolean {
  return Math.abs(source - copy) < 0.002;
}

/** Whether a copy's time may be the source's, as a coarser drive would keep it. */
export function isNearTime(source: number, copy: number): boolean {
  return Math.abs(source - copy) < (findGranule(copy) ?? 2);
}

/** The coarsest step that a drive which gave this time can have. */
export function findGranule(time: number): number | undefined {
  return GRANULES.find((granule) => time % granule === 0);
}

const HALF_HOUR = 1_800_000;

/**
 * How far a copy's time is ahead of the source's, if that is a time zone's offset. FAT stores local times, so daylight
 * saving or another computer's zone shifts them all.
 */
export function findZoneShift(source: number, copy: number): number | undefined {
  const shift = Math.round((copy - source) / HALF_HOUR) * HALF_HOUR;
  return shift !== 0 && Math.abs(shift) <= 48 * HALF_HOUR && isNearTime(source, copy - shift) ? shift : undefined;
}
