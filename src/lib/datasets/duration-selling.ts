import { randomGamma, randomNormal } from "d3-random";
import { command, topic, UsageError, type Context, type Display } from "mytool";
import { checkNumber } from "../common/check-number.js";
import { createSource, type SeedOptions } from "../common/random-source.js";
import { describePlot, plotHistogram, type PlotFlags } from "./histogram.js";
import {
  addWorkingTime,
  DAY,
  findMidnight,
  findMultiplier,
  formatWallClock,
  HOUR,
  type OpeningHours,
} from "./opening-hours.js";

/** One parcel. Its times are the shop's wall clock, in ISO 8601 with no zone. */
export interface Parcel {
  /** When it was ordered. */
  readonly commande: string;
  /** The opening hours spent preparing it. */
  readonly true_duration: number;
  /** When it was ready. */
  readonly reception: string;
}

/** The shop, and the period to simulate. A date's UTC fields are read as the shop's wall clock. */
export interface DurationSellingOptions extends SeedOptions {
  /**
   * The first day of orders.
   * @defaultValue a year ago
   */
  readonly dateBegin?: Date;
  /**
   * The day on which orders stop, itself excluded.
   * @defaultValue today
   */
  readonly dateEnd?: Date;
  /**
   * The mean count of orders in a day.
   * @minimum 0
   * @group Orders
   */
  readonly meanPerDay?: number;
  /**
   * The standard deviation of that count.
   * @minimum 0
   * @group Orders
   */
  readonly sigmaPerDay?: number;
  /**
   * Seven multipliers of the mean, Monday first. The shop is closed on a day with 0.
   * @minimum 0
   * @group Opening hours
   */
  readonly weekPattern?: readonly [number, number, number, number, number, number, number];
  /**
   * The hour at which the shop opens: 8.5 is half past eight.
   * @minimum 0
   * @maximum 24
   * @group Opening hours
   */
  readonly hourBegin?: number;
  /**
   * The hour at which it closes.
   * @minimum 0
   * @maximum 24
   * @group Opening hours
   */
  readonly hourEnd?: number;
  /**
   * The shape of the gamma distribution of the time to prepare a parcel.
   * @exclusiveMinimum 0
   * @group Preparation
   */
  readonly gammaK?: number;
  /**
   * The scale of that distribution, in hours.
   * @exclusiveMinimum 0
   * @group Preparation
   */
  readonly gammaTheta?: number;
}

const MAX_PREPARATION_HOURS = 10;
/** A day's orders are sorted in memory. */
const MAX_DAILY_ORDERS = 1_000_000;

@topic("datasets")
export class Shop {
  /**
   * Simulates the parcels that a shop prepares: when each is ordered, how long it takes and when it is ready.
   *
   * @remarks
   * A day's count of orders is Gaussian, floored at 0, and the orders are uniform over the opening hours. Preparing one
   * takes a gamma-distributed time, 10 hours at most, that runs only while the shop is open.
   *
   * @returns The parcels by time of order, drawn as they are read.
   * @example
   * `mytool datasets duration-selling --date-begin 2024-01-01 --date-end 2024-02-01 --seed 1`
   */
  @command({
    readOnly: true,
    keywords: ["random", "sample", "histogram", "plot", "simulation", "time series"],
    present: presentParcels,
  })
  static durationSelling(
    {
      dateBegin = findToday(-1),
      dateEnd = findToday(0),
      meanPerDay = 10,
      sigmaPerDay = 5,
      weekPattern = [1, 1, 1, 1, 1, 0, 0],
      hourBegin = 9,
      hourEnd = 19,
      gammaK = 6,
      gammaTheta = 0.25,
      seed,
    }: DurationSellingOptions = {},
    context?: Context,
  ): IterableIterator<Parcel> {
    const [begin, end] = [readDate("dateBegin", dateBegin), readDate("dateEnd", dateEnd)];
    if (begin >= end) {
      const [from, to] = [begin, end].map((time) => formatWallClock(time).replace("T00:00:00.000", ""));
      throw new UsageError(`dateBegin (${from}) must be before dateEnd (${to}), which is excluded.`);
    }
    const hours = readOpeningHours(hourBegin, hourEnd, weekPattern);
    checkNumber("meanPerDay", meanPerDay, { minimum: 0 });
    checkNumber("The mean of the busiest day", meanPerDay * Math.max(...weekPattern), { maximum: MAX_DAILY_ORDERS });
    checkNumber("sigmaPerDay", sigmaPerDay, { minimum: 0, maximum: MAX_DAILY_ORDERS });
    checkNumber("gammaK", gammaK, { above: 0, maximum: 1e12 });
    checkNumber("gammaTheta", gammaTheta, { above: 0 });

    const source = createSource(seed);
    const drawNoise = randomNormal.source(source)(0, sigmaPerDay);
    const drawDuration = randomGamma.source(source)(gammaK, gammaTheta);

    function* simulate(): IterableIterator<Parcel> {
      for (let midnight = findMidnight(begin); midnight < end; midnight += DAY) {
        const [opens, closes] = [midnight + hours.opens, midnight + hours.closes];
        const multiplier = findMultiplier(hours, midnight);
        if (multiplier === 0 || closes <= begin) continue;
        const length = Math.max(0, Math.round(meanPerDay * multiplier + drawNoise()));
        for (const ordered of Float64Array.from(
          { length },
          () => opens + Math.floor(source() * (closes - opens)),
        ).sort()) {
          if (ordered < begin || ordered >= end) continue;
          const duration = Math.min(drawDuration(), MAX_PREPARATION_HOURS);
          const ready = addWorkingTime(hours, ordered, Math.round(duration * HOUR));
          yield { commande: formatWallClock(ordered), true_duration: duration, reception: formatWallClock(ready) };
        }
      }
    }
    // With `columns`, the header is printed even if the period has no order.
    const parcels = Object.assign(simulate(), { columns: ["commande", "true_duration", "reception"] });
    const howToGetMore = "give a longer period or a higher --mean-per-day";
    return describePlot(parcels, { title: "Hours to prepare a parcel", howToGetMore, context });
  }
}

/** @function */
export const durationSelling = Shop.durationSelling;

function presentParcels(parcels: Iterable<Parcel>, display: Display, { plot = false }: PlotFlags = {}): unknown {
  return plot ? plotHistogram(parcels, listDurations, display) : parcels;
}

function* listDurations(parcels: Iterable<Parcel>): Iterable<number> {
  for (const parcel of parcels) yield parcel.true_duration;
}

/** The user's own calendar day, moved by whole years. */
function findToday(years: number): Date {
  const now = new Date();
  return new Date(Date.UTC(now.getFullYear() + years, now.getMonth(), now.getDate()));
}

function readDate(name: string, date: Date): number {
  if (date instanceof Date && date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999) return date.getTime();
  throw new UsageError(`${name} must be a valid Date in the years 1 to 9999.`);
}

function readOpeningHours(hourBegin: number, hourEnd: number, weekPattern: readonly number[]): OpeningHours {
  checkNumber("hourBegin", hourBegin, { minimum: 0, maximum: 24 });
  checkNumber("hourEnd", hourEnd, { minimum: 0, maximum: 24 });
  const [opens, closes] = [Math.round(hourBegin * HOUR), Math.round(hourEnd * HOUR)];
  if (closes - opens < HOUR / 60) {
    throw new UsageError(`hourEnd (${hourEnd}) must be at least a minute after hourBegin (${hourBegin}).`);
  }
  if (weekPattern.length !== 7) {
    throw new UsageError(`weekPattern must have 7 multipliers, Monday first, not ${weekPattern.length}.`);
  }
  for (const multiplier of weekPattern) checkNumber("A multiplier of weekPattern", multiplier, { minimum: 0 });
  if (weekPattern.every((multiplier) => multiplier === 0)) {
    throw new UsageError("weekPattern closes the shop on every day. Give one day a multiplier above 0.");
  }
  return { opens, closes, weekPattern: [...weekPattern] };
}
