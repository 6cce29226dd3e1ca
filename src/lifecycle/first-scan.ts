import type { Registry } from '../embedder/registry';
import type { Sampler } from '../inspection/sampler';

/** Fills a new worker's empty graph from the browser. */
export async function firstScan(registry: Registry, sampler: Sampler): Promise<void> {
  // Whether a page is visible depends on its window, so that is read first.
  await sampler.sampleSurroundings();
  await Promise.all([registry.rescan(), sampler.sampleSystemMemory()]);
}
