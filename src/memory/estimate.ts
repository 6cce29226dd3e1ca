import coefficients from './coefficients.json';
import type { FrameSample } from './frame-sample';
import { MB } from './units';

/** Things that cost memory, counted. `coefficients.json` holds the bytes for each, as fitted by `npm run fit:estimate`. */
export type MemorySignals = Partial<Record<keyof typeof coefficients, number>>;

export interface SampledFrame {
  sample: FrameSample | null;
  sampledAt: number;
  cached: boolean;
}

/** A heap beyond this is data, and says nothing more of how heavy the site's pages are. */
const HEAVIEST_APP_HEAP = 40 * MB;

export function bytesFor(signals: MemorySignals): number {
  return Object.entries(signals).reduce(
    (sum, [name, count]) => sum + count * coefficients[name as keyof MemorySignals],
    0,
  );
}

/** The parts of a process that belong to no one frame. */
export function processParts(frames: readonly SampledFrame[]): Record<string, MemorySignals> {
  const samples = frames.toSorted((a, b) => b.sampledAt - a.sampledAt).flatMap(({ sample }) => sample ?? []);
  const heapBytes = samples[0]?.heapBytes ?? 0;
  const total = (pick: (sample: FrameSample) => number) =>
    frames.reduce((sum, { sample, cached }) => sum + (sample && !cached ? pick(sample) : 0), 0);
  return {
    js_heap: { heapBytes },
    base: {
      process: 1,
      painted: Math.sign(samples.reduce((sum, { painted }) => sum + painted, 0)),
      // Code, styles and fonts cost memory outside the heap, steeply at first. Another origin's files hide their size.
      rootOfCode: Math.sqrt(total((sample) => sample.codeBytes)),
      rootOfResources: Math.sqrt(total((sample) => sample.resources)),
    },
    // Documents that have gone leave compiled code, cached files and half-empty pages of the allocators.
    // The heap says how heavy the site's pages are.
    history: {
      earlierDocuments: Math.sqrt(total((sample) => sample.earlierDocuments) * Math.min(heapBytes, HEAVIEST_APP_HEAP)),
    },
  };
}

/** A cached document cannot be asked, and may have been left before it was sampled. */
export function frameParts({ sample, cached }: Omit<SampledFrame, 'sampledAt'>): Record<string, MemorySignals> {
  const counts = (...names: (keyof MemorySignals & keyof FrameSample)[]): MemorySignals =>
    Object.fromEntries(names.map((name) => [name, sample?.[name] ?? 0]));
  // A cached document's last sample may be from its first seconds, and is never replaced.
  const loading = sample?.awaitsCleanup && !cached ? sample : null;
  return {
    dom: {
      frames: 1,
      ...counts('elements', 'shadowRoots', 'links', 'controls', 'options'),
      ...counts(
        'boxes',
        'textBlocks',
        'textRuns',
        'generatedBoxes',
        'clippingBoxes',
        'positionedBoxes',
        'cells',
        'grids',
      ),
    },
    text: counts('textLength'),
    canvas: counts('canvasPixels'),
    wasm: counts('wasmBytes'),
    // Breaking text into lines and compiling code take working memory, which can be as much as the page itself.
    loading: {
      loadingTextBlocks: loading?.textBlocks ?? 0,
      loadingTextLength: loading?.textLength ?? 0,
      loadingCodeBytes: loading?.codeBytes ?? 0,
    },
    cached: { cachedDocuments: Number(cached) },
  };
}

/** A worker's heap cannot be seen from its page. */
export const WORKER_PARTS: Record<string, MemorySignals> = { base: { workers: 1 } };
