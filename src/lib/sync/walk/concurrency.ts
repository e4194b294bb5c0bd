/** Works through items a few at a time. After an error it starts no more, and throws once those under way are over. */
export async function forEachConcurrently<Item>(
  items: Iterable<Item>,
  width: number,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const iterator = items[Symbol.iterator]();
  const errors: unknown[] = [];
  const runWorker = async (): Promise<void> => {
    for (let next = iterator.next(); next.done !== true && errors.length === 0; next = iterator.next()) {
      await work(next.value);
    }
  };
  await Promise.all(Array.from({ length: width }, () => runWorker().catch((error: unknown) => errors.push(error))));
  if (errors.length > 0) throw errors[0];
}

/** How many folders are read at once. This keeps the thread pool busy, and hides a slow drive's delay. */
const FOLDERS_AT_ONCE = 64;

/** Visits trees level by level, in no particular order. `visit` returns the subfolders to visit. */
export async function forEachFolder<Folder>(
  tops: readonly Folder[],
  visit: (folder: Folder) => Promise<Folder[]>,
): Promise<void> {
  const level = [...tops];
  while (level.length > 0) {
    await forEachConcurrently(level.splice(0), FOLDERS_AT_ONCE, async (folder) => {
      for (const subfolder of await visit(folder)) level.push(subfolder);
    });
  }
}

let lastTurn = 0;

/** Lets timers and Ctrl-C through now and then, in a loop of synchronous calls. */
export async function shareEventLoop(): Promise<void> {
  if (Math.abs(Date.now() - lastTurn) < 50) return;
  await new Promise((resolve) => setImmediate(resolve));
  lastTurn = Date.now();
}
