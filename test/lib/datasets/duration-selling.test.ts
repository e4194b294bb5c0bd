import fc from "fast-check";
import { durationSelling } from "mytool/datasets";
import { afterEach, expect, test, vi } from "vitest";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const period = (begin: string, end: string) => ({ dateBegin: new Date(begin), dateEnd: new Date(end), seed: 1 });
const read = (wallClock: string) => Date.parse(`${wallClock}Z`);
const weekday = (time: number) => (new Date(time).getUTCDay() + 6) % 7;
const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
const deviation = (values: number[]) => Math.sqrt(mean(values.map((x) => x * x)) - mean(values) ** 2);

afterEach(() => void vi.useRealTimers());

test("the defaults give a mean of 1.50, a deviation of 0.61, and 15% ready on a later day", () => {
  const parcels = [...durationSelling(period("1980-01-01", "2020-01-01"))];
  const durations = parcels.map((parcel) => parcel.true_duration);
  expect(mean(durations)).toBeCloseTo(1.5, 2);
  expect(deviation(durations)).toBeCloseTo(0.612, 2);
  expect(mean(parcels.map((p) => Number(p.reception.slice(0, 10) > p.commande.slice(0, 10))))).toBeCloseTo(0.15, 2);
  const hours = parcels.map((parcel) => (read(parcel.commande) % DAY) / HOUR);
  expect(mean(hours)).toBeCloseTo(14, 1);
  expect(deviation(hours)).toBeCloseTo(10 / Math.sqrt(12), 1);
});

test("a day's count is Gaussian around the mean times its multiplier", () => {
  const counts = new Map<string, number>();
  const options = { ...period("1980-01-01", "2020-01-01"), weekPattern: [0, 0, 3, 0, 0, 0, 0] } as const;
  for (const { commande } of durationSelling(options)) {
    counts.set(commande.slice(0, 10), (counts.get(commande.slice(0, 10)) ?? 0) + 1);
  }
  expect(new Set([...counts.keys()].map((day) => weekday(Date.parse(day))))).toEqual(new Set([2]));
  expect(Math.abs(mean([...counts.values()]) - 30)).toBeLessThan(0.35);
  expect(Math.abs(deviation([...counts.values()]) - 5)).toBeLessThan(0.25);
});

test("the opening hours between order and reception are the duration, for any shop", () => {
  const shops = fc.record({
    weekPattern: fc
      .array(fc.constantFrom(0, 0.5, 1), { minLength: 7, maxLength: 7 })
      .filter((days) => days.includes(1)),
    hours: fc.uniqueArray(fc.integer({ min: 0, max: 48 }), { minLength: 2, maxLength: 2 }),
    gammaTheta: fc.constantFrom(0.01, 0.25, 3),
    year: fc.constantFrom(1969, 2024),
    seed: fc.integer(),
  });
  const property = fc.property(shops, ({ hours, year, ...shop }) => {
    const [hourBegin, hourEnd] = [Math.min(...hours) / 2, Math.max(...hours) / 2];
    const dates = period(`${year}-12-25`, `${year + 1}-01-08`);
    const parcels = [...durationSelling({ ...dates, ...(shop as any), hourBegin, hourEnd })];
    const orders = parcels.map((parcel) => parcel.commande);
    expect(orders).toEqual(orders.toSorted());
    for (const parcel of parcels) {
      const [ordered, ready] = [read(parcel.commande), read(parcel.reception)];
      let [worked, timesWhileOpen] = [0, 0];
      for (let day = Math.floor(ordered / DAY) * DAY; day <= ready; day += DAY) {
        if (shop.weekPattern[weekday(day)] === 0) continue;
        const [opens, closes] = [day + hourBegin * HOUR, day + hourEnd * HOUR];
        worked += Math.min(closes, ready) - Math.max(opens, ordered);
        timesWhileOpen += [ordered, ready].filter((time) => time >= opens && time < closes).length;
      }
      expect([timesWhileOpen, worked]).toEqual([2, Math.round(parcel.true_duration * HOUR)]);
      expect(parcel.true_duration).toBeLessThanOrEqual(10);
    }
  });
  fc.assert(property, { numRuns: 60 });
});

test("the period is by default the year before today, which is excluded", () => {
  vi.useFakeTimers({ now: new Date(2025, 5, 18, 15) });
  const parcels = [...durationSelling({ sigmaPerDay: 0 })];
  expect([parcels[0]?.commande.slice(0, 10), parcels.at(-1)?.commande.slice(0, 10)]).toEqual([
    "2024-06-18",
    "2025-06-17",
  ]);
});

test("a time of day bounds the orders", () => {
  const parcels = [...durationSelling({ ...period("2024-01-01T12:00Z", "2024-01-01T13:00Z"), meanPerDay: 200 })];
  expect(new Set(parcels.map((parcel) => parcel.commande.slice(0, 13)))).toEqual(new Set(["2024-01-01T12"]));
});

test.each([
  [period("2024-01-01", "2024-01-01"), "dateBegin (2024-01-01) must be before dateEnd (2024-01-01)"],
  [{ dateEnd: new Date(NaN) }, "dateEnd must be a valid Date"],
  [{ hourBegin: 19 }, "hourEnd (19) must be at least a minute after hourBegin (19)"],
  [{ hourEnd: 25 }, "hourEnd must be at most 24"],
  [{ weekPattern: [1, 1] }, "weekPattern must have 7 multipliers"],
  [{ weekPattern: [0, 0, 0, 0, 0, 0, 0] }, "closes the shop on every day"],
  [{ weekPattern: [1, 1, 1, 1, 1, 1, -1] }, "must be at least 0"],
  [{ meanPerDay: 1e9 }, "must be at most 1000000"],
  [{ sigmaPerDay: -1 }, "sigmaPerDay must be at least 0"],
  [{ gammaK: 0 }, "gammaK must be above 0"],
])("%j is refused at the call", (options, message) => {
  expect(() => durationSelling(options as any)).toThrow(message);
});
