import { command, topic, UsageError, type Integer } from "mytool";

const PRICE_PER_BOX = { standard: 6.5, express: 12 };

/** Prices parcels. */
@topic("parcel")
export class Parcels {
  /**
   * Quotes a delivery.
   *
   * @param city - Where the parcel goes.
   * @param boxes - How many boxes.
   * @param speed - How fast it travels.
   * @example
   * `mytool run parcels.ts parcel quote Lyon --boxes 2 --speed express`
   */
  @command({ parameters: { boxes: { minimum: 1 } } })
  quote(city: string, boxes: Integer = 1, speed: "standard" | "express" = "standard") {
    if (city.trim() === "") throw new UsageError("Name a city.");
    return { city, boxes, speed, price: boxes * PRICE_PER_BOX[speed] };
  }
}

/**
 * Gives the weight that a carrier bills: the real one, or that of the box's volume if it is greater.
 *
 * @param size - Length, width and height, in centimetres.
 * @param weight - The real weight, in kilograms.
 * @example
 * `mytool run parcels.ts billed-weight 40 30 30 --weight 2.5`
 * @command
 */
export function billedWeight(size: [number, number, number], weight = 0): number {
  const [length, width, height] = size;
  return Math.max(weight, (length * width * height) / 5000);
}
