import * as v from 'valibot';
import { MB } from './units';

/**
 * A page can lie about itself, so each count is held to what a renderer could really have. One that is missing, as in
 * a sample that an older release stored, is 0.
 */
const count = (most: number) =>
  v.fallback(
    v.pipe(
      v.number(),
      v.transform((value) => Math.round(Math.min(Math.max(value, 0), most))),
    ),
    0,
  );

export const frameSampleSchema = v.object({
  /** The whole process's JS heap and array buffers: every frame in it gives the same figure. */
  heapBytes: count(16_384 * MB),
  elements: count(2e6),
  /** Elements that are laid out. */
  boxes: count(1e6),
  /** Boxes that hold lines of text, or of inline elements. */
  textBlocks: count(1e6),
  textRuns: count(1e6),
  /** List markers, `::before` and `::after`. */
  generatedBoxes: count(1e6),
  /** Boxes that clip or scroll what overflows them. */
  clippingBoxes: count(2e5),
  positionedBoxes: count(1e6),
  cells: count(1e6),
  grids: count(1e5),
  links: count(5e5),
  controls: count(1e5),
  options: count(2e5),
  shadowRoots: count(2e5),
  textLength: count(5e7),
  codeBytes: count(256 * MB),
  resources: count(1000),
  /** Entries of the tab's history that were other documents of this origin. */
  earlierDocuments: count(50),
  /** WebAssembly memory that has been written to. */
  wasmBytes: count(4096 * MB),
  canvasPixels: count(1e9),
  /** 1 once the frame has been drawn. */
  painted: count(1),
  /** 1 while Chrome still holds the memory that it worked in to load the document. */
  awaitsCleanup: count(1),
  busyMs: count(1e12),
  ageMs: count(1e12),
  workers: v.fallback(
    v.pipe(
      v.array(
        v.object({
          kind: v.picklist(['dedicated', 'shared', 'service']),
          key: v.number(),
          url: v.pipe(
            v.string(),
            v.transform((url) => url.slice(0, 300)),
          ),
        }),
      ),
      v.maxLength(33),
    ),
    [],
  ),
});

/** What a frame showed when it was last probed. */
export type FrameSample = v.InferOutput<typeof frameSampleSchema>;
