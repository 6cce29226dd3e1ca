import * as v from 'valibot';
import type { FrameScripts } from '../embedder/frame-scripts';
import { AttachedData } from '../graph/attached-data';
import type { Describer, Description } from '../graph/describers';
import { FRAME_FLAGS, type FrameFlag } from '../graph/frame-flags';
import type { FrameNode } from '../graph/nodes';
import type { WritableGraph } from '../graph/private/writable-graph';
import { bytesFor, frameParts } from '../memory/estimate';
import { type FrameSample, frameSampleSchema } from '../memory/frame-sample';
import { MB } from '../memory/units';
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

/** Large enough to push other tabs out, were the page making it up. */
const isLarge = (sample: FrameSample) =>
  sample.heapBytes + Object.values(frameParts(sample)).reduce((sum, part) => sum + bytesFor(part), 0) > 32 * MB;

/** Puts what frames say about themselves on their nodes, installing the scripts where they are missing. */
export class FrameReports {
  /** A frame that has not answered is not asked again: calls to a hung page would only pile up. */
  #unanswered = new AttachedData<FrameNode, { answer: Promise<boolean>; askedAt: number; withSample: boolean }>();

  constructor(
    private readonly graph: WritableGraph,
    private readonly clock: Clock,
    private readonly scripts: FrameScripts,
    private readonly runStartedAt: number,
  ) {}

  record(frame: FrameNode, flags: readonly FrameFlag[]): void {
    if (`${flags}` !== `${frame.flags ?? null}`) this.graph.set(frame, { flags });
  }

  /** Chrome holds back a call into a site whose access is withheld, and does not release it when access is given. */
  forgetUnanswered(): void {
    this.#unanswered = new AttachedData();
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
    // One asked in the meantime will do, unless it asks for less.
    if (withSample && this.#unanswered.get(frame)?.withSample === false) return this.ask(frame, withSample);
    const asking = this.#unanswered.get(frame) ?? {
      withSample,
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
      // Waking an agent costs its page memory. One that has reported something must see it withdrawn, so it is woken.
      const agentsForMs = frame.flags?.length ? 0 : this.clock.now() - this.runStartedAt;
      const parsed = v.safeParse(probeSchema, await scripts.probe(frame, world, sample, agentsForMs));
      return parsed.success ? parsed.output : undefined;
    };
    // Probing in the page's world costs it the least. Headroom's own is for frames with scripts off, and large claims.
    const inPage = await probe('MAIN', withSample);
    let answer = inPage && !(inPage.sample && isLarge(inPage.sample)) ? inPage : await probe('ISOLATED', withSample);
    if (answer?.sample) recordSample(this.graph, frame, answer.sample, this.clock.now());
    if (inPage && !inPage.hook) await scripts.installHook(frame);

    if (!answer?.flags) {
      // An agent in every frame would double Headroom's cost, so a subframe gets one only with something to tell.
      const hookFlags = inPage?.hook?.flags ?? [];
      if (frame.parent && inPage && !inPage.used && hookFlags.every((flag) => flag === 'warns' || flag === 'lock')) {
        this.record(frame, hookFlags);
        return false;
      }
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
