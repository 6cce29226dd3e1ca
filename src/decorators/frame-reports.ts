import * as v from 'valibot';
import type { FrameScripts } from '../embedder/frame-scripts';
import { AttachedData } from '../graph/attached-data';
import type { Describer, Description } from '../graph/describers';
import { FRAME_FLAGS, type FrameFlag } from '../graph/frame-flags';
import type { FrameNode } from '../graph/nodes';
import type { WritableGraph } from '../graph/private/writable-graph';
import { frameSampleSchema } from '../memory/frame-sample';
import type { Clock } from '../time/clock';
import { recordSample } from './frame-samples';

/** Unknown flags are dropped, not refused: a page that forges one must not hide the real ones beside it. */
export const flagsSchema = v.pipe(
  v.array(v.unknown()),
  v.transform((flags): FrameFlag[] => FRAME_FLAGS.filter((flag) => flags.includes(flag))),
);
const probeSchema = v.object({
  hook: v.nullable(v.object({ flags: flagsSchema })),
  flags: v.nullable(flagsSchema),
  used: v.boolean(),
  sample: v.nullable(frameSampleSchema),
});

/** Puts what frames say about themselves on their nodes, installing the scripts where they are missing. */
export class FrameReports {
  /** A frame that has not answered is not asked again: calls to a hung page would only pile up. */
  readonly #unanswered = new AttachedData<FrameNode, { answer: Promise<boolean>; askedAt: number }>();

  constructor(
    private readonly graph: WritableGraph,
    private readonly clock: Clock,
    private readonly scripts: FrameScripts,
  ) {}

  record(frame: FrameNode, flags: readonly FrameFlag[]): void {
    if (`${flags}` !== `${frame.flags ?? null}`) this.graph.set(frame, { flags });
  }

  /** How long a question to the frame has gone unanswered. */
  silentFor(frame: FrameNode): number {
    const now = this.clock.now();
    return now - (this.#unanswered.get(frame)?.askedAt ?? now);
  }

  /** Resolves with whether the user has been in the frame. For a hung frame, it never does. */
  async ask(frame: FrameNode, withSample: boolean): Promise<boolean> {
    // An answer to an earlier question may be older than what the user has typed since, so it is only waited for.
    const earlier = this.#unanswered.get(frame);
    if (earlier) await earlier.answer;
    const asking = this.#unanswered.get(frame) ?? {
      askedAt: this.clock.now(),
      answer: this.#query(frame, withSample)
        // The frame has gone, or access to its site is withheld. What was known stays as it is.
        .catch(() => false)
        .finally(() => this.#unanswered.delete(frame)),
    };
    this.#unanswered.set(frame, asking);
    return asking.answer;
  }

  async #query(frame: FrameNode, withSample: boolean): Promise<boolean> {
    const { scripts } = this;
    const probe = async (world: 'MAIN' | 'ISOLATED', sample = false) => {
      const parsed = v.safeParse(probeSchema, await scripts.probe(frame, world, sample));
      return parsed.success ? parsed.output : undefined;
    };
    // A world of Headroom's own in every frame would double its cost, so a subframe gets one only with something to tell.
    let answer = await probe(frame.parent ? 'MAIN' : 'ISOLATED', withSample);
    if (answer?.sample) recordSample(this.graph, frame, answer.sample, this.clock.now());
    if (answer && !answer.hook) await scripts.installHook(frame);
    if (frame.parent) {
      const hookFlags = answer?.hook?.flags ?? [];
      if (answer && !answer.used && hookFlags.every((flag) => flag === 'warns' || flag === 'lock')) {
        this.record(frame, hookFlags);
        return false;
      }
      answer = await probe('ISOLATED');
    }
    if (!answer?.flags) {
      await scripts.installAgent(frame);
      answer = await probe('ISOLATED');
    }
    if (answer?.flags) this.record(frame, answer.flags);
    return Boolean(answer?.used);
  }
}

export const reportDescriber: Describer = {
  name: 'Page agent',
  frame: ({ flags }) => ({ reports: flags && (flags.join(', ') || 'nothing') }),
  page: ({ flags, flagsKnown, discarded }): Description =>
    discarded ? {} : { reports: flagsKnown ? flags.join(', ') || 'nothing' : null },
};
