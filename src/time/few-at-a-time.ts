/** Runs `action` on each item in order, with at most `limit` of them under way. */
export async function fewAtATime<T>(
  items: readonly T[],
  limit: number,
  action: (item: T) => Promise<void>,
): Promise<void> {
  const queue = items.values();
  const work = async () => {
    for (const item of queue) await action(item);
  };
  await Promise.all(Array.from({ length: limit }, work));
}
