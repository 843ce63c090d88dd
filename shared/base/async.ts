import { tabulate } from './numbers';

export async function inTurn<T, R>(
  items: T[],
  work: (item: T, index: number) => Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  for (const [index, item] of items.entries()) results.push(await work(item, index));
  return results;
}

/** Starts the work in order, with this much under way at once. */
export async function sideBySide<T>(
  count: number,
  atOnce: number,
  work: (index: number) => Promise<T>,
): Promise<T[]> {
  const results: T[] = [];
  let next = 0;
  const lane = async (): Promise<void> => {
    try {
      while (next < count) {
        const index = next++;
        results[index] = await work(index);
      }
    } finally {
      // A failure stops the other lanes too.
      next = count;
    }
  };
  await Promise.all(tabulate(Math.min(count, atOnce), lane));
  return results;
}
