// What frames say is checked here before it is believed.
import * as v from 'valibot';
import { FRAME_FLAGS, type FrameFlag, type WorkDetails } from '../graph/frame-flags';
import { NO_TALLY, RULE_NAMES } from '../graph/work-rules';
import { frameSampleSchema } from '../memory/frame-sample';

const clipped = (most: number) =>
  v.pipe(
    v.string(),
    v.transform((text) => text.slice(0, most).toWellFormed()),
  );

/** Unknown flags are dropped, not refused: a page that forges one must not hide the real ones beside it. */
export const flagsSchema = v.pipe(
  v.array(v.unknown()),
  v.transform((flags): FrameFlag[] => FRAME_FLAGS.filter((flag) => flags.includes(flag))),
);

export const detailsSchema: v.GenericSchema<unknown, WorkDetails> = v.fallback(
  v.record(v.picklist(FRAME_FLAGS), clipped(100)),
  {},
);

export const ruleSchema = v.fallback(v.nullable(v.picklist(RULE_NAMES)), null);

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
export const tallySchema = v.optional(
  v.object({ changes: count, presses: count, heardChanges: v.optional(count, 0), heardPresses: v.optional(count, 0) }),
  NO_TALLY,
);

export const labelsSchema = v.optional(v.fallback(v.pipe(v.array(clipped(100)), v.maxLength(100)), []), []);

const reportSchema = v.object({
  flags: flagsSchema,
  details: detailsSchema,
  rule: ruleSchema,
  tally: tallySchema,
  unheld: labelsSchema,
});
export type CheckedReport = v.InferOutput<typeof reportSchema>;

const path = v.pipe(v.string(), v.maxLength(2000));
const amount = v.pipe(v.number(), v.finite());
export const placeSchema = v.object({
  panes: v.pipe(v.array(v.object({ path, top: amount, left: amount })), v.maxLength(20)),
  players: v.pipe(v.array(v.object({ path, time: amount, rate: amount, duration: amount })), v.maxLength(20)),
});

export const probeSchema = v.object({
  hooks: v.nullable(v.object({ flags: flagsSchema })),
  sentinel: v.nullish(v.picklist(['quiet', 'busy'])),
  report: v.nullable(reportSchema),
  flags: flagsSchema,
  used: v.boolean(),
  childFrames: v.number(),
  place: v.fallback(v.nullable(placeSchema), null),
  sample: v.nullable(frameSampleSchema),
});
export type Probe = v.InferOutput<typeof probeSchema>;

export const typedTextSchema = v.array(
  v.object({ label: clipped(100), text: v.string(), isNeeded: v.optional(v.boolean(), false) }),
);

export const leaveAnswerSchema = v.object({ report: reportSchema, typed: typedTextSchema });

export const locationSchema = v.object({ url: clipped(2000), path: v.array(v.number()) });

export function parsed<T>(schema: v.GenericSchema<unknown, T>, answer: unknown): T | undefined {
  const result = v.safeParse(schema, answer);
  return result.success ? result.output : undefined;
}
