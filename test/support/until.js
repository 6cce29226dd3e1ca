import { setTimeout as delay } from 'node:timers/promises';

/** Resolves with the condition's first truthy value. */
export async function until(condition, timeout = Number(process.env.PATIENCE_MS ?? 30_000)) {
  const deadline = Date.now() + timeout;
  for (;;) {
    const value = await condition();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${condition}`);
    await delay(40);
  }
}
