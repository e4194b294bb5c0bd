// Takes typed rows from a file or a pipe: mytool datasets duration-selling | mytool run late.ts
import type { Duration } from "mytool";

interface Parcel {
  readonly commande: Date;
  readonly reception: Date;
}

/**
 * Lists the parcels that were ready long after they were ordered.
 *
 * @param parcels - Rows with the time of each order and of its reception.
 * @param after - How long a wait is too long.
 * @command
 * @main
 */
export async function* late(parcels: AsyncIterable<Parcel>, after: Duration = 3 * 3_600_000): AsyncIterable<object> {
  for await (const { commande, reception } of parcels) {
    const wait = reception.getTime() - commande.getTime();
    if (wait > after) yield { ordered: commande, minutes: Math.round(wait / 60_000) };
  }
}
