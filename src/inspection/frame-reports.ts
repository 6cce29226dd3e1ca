import { dequal } from 'dequal';
import type { ProbeOptions } from '../agent/probe/probe-frame';
import type { HeldText } from '../agent/protocol';
import { recordSample } from '../decorators/frame-samples';
import { AttachedData } from '../graph/attached-data';
import type { Describer, Description } from '../graph/describers';
import { DOCUMENT_FLAGS, FRAME_FLAGS, type FrameFlag } from '../graph/frame-flags';
import type { FrameNode } from '../graph/nodes';
import type { WritableGraph } from '../graph/private/writable-graph';
import { NO_TALLY } from '../graph/work-rules';
import { bytesFor, frameParts } from '../memory/estimate';
import type { FrameSample } from '../memory/frame-sample';
import { MB } from '../memory/units';
import type { Clock } from '../time/clock';
import { type CheckedReport, leaveAnswerSchema, type Probe, parsed, probeSchema } from './answers';
import type { FrameScripts } from './frame-scripts';
import { notePlace } from './reading-places';

const NOTHING: CheckedReport = { flags: [], details: {}, rule: 'untouched', tally: NO_TALLY, unheld: [] };

/** A size that would get other tabs discarded. A page could forge it, so it is checked from Headroom's own world. */
const isLarge = (sample: FrameSample) =>
  sample.heapBytes +
    Object.values(frameParts({ sample, cached: false })).reduce((sum, part) => sum + bytesFor(part), 0) >
  32 * MB;

const INPUT_FLAGS: readonly FrameFlag[] = ['unsaved-input', 'maybe-unsaved', 'relies-on-net'];

const isOfDocument = (flag: FrameFlag) => (DOCUMENT_FLAGS as readonly FrameFlag[]).includes(flag);

interface Question {
  options: ProbeOptions;
  askedAt: number;
  answer: Promise<Probe | undefined>;
}

/** Puts what frames say about themselves on their nodes, installing the scripts where they are missing. */
export class FrameReports {
  /** A frame that has not answered is not asked again: calls to a hung page would only pile up. */
  #unanswered = new AttachedData<FrameNode, Question>();

  constructor(
    private readonly graph: WritableGraph,
    private readonly clock: Clock,
    private readonly scripts: FrameScripts,
  ) {}

  /** `ofDocument` comes from a probe, or from a page as it freezes. Other reports leave those flags as they are. */
  record(frame: FrameNode, report: CheckedReport, ofDocument: readonly FrameFlag[] = frame.flags ?? []): void {
    const flags = FRAME_FLAGS.filter((flag) => (isOfDocument(flag) ? ofDocument : report.flags).includes(flag));
    this.graph.set(frame, {
      flags: dequal(flags, frame.flags) ? frame.flags : flags,
      details: dequal(report.details, frame.details) ? frame.details : report.details,
      rule: report.rule,
      tally: dequal(report.tally, frame.tally) ? frame.tally : report.tally,
      unheld: dequal(report.unheld, frame.unheld) ? frame.unheld : report.unheld,
    });
  }

  /** Marks a used frame as silent, until it next reports. */
  markSilent(frame: FrameNode): void {
    this.record(frame, { ...frame, flags: [...(frame.flags ?? []), 'silent'] });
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

  /** For a hung frame this never resolves. For one that cannot be reached, it resolves with undefined. */
  async ask(frame: FrameNode, options: ProbeOptions): Promise<Probe | undefined> {
    // An earlier question is waited for, but its answer is not used: the user may have typed since it was asked.
    const earlier = this.#unanswered.get(frame);
    if (earlier) await earlier.answer;
    // Another caller may have asked during that wait. That question is shared if its options are the same.
    const meantime = this.#unanswered.get(frame);
    if (meantime && !dequal(meantime.options, options)) return this.ask(frame, options);
    const asking = meantime ?? {
      options,
      askedAt: this.clock.now(),
      answer: this.#query(frame, options)
        .catch((error: Error) => this.#onUnreachable(frame, error))
        .finally(() => this.#unanswered.delete(frame)),
    };
    this.#unanswered.set(frame, asking);
    return asking.answer;
  }

  /** Runs the frame's leave listeners. Resolves with what was typed in it, or undefined if it has no agent to ask. */
  async askToLeave(frame: FrameNode, wantsText: boolean): Promise<HeldText[] | undefined> {
    const answer = parsed(leaveAnswerSchema, await this.scripts.askToLeave(frame, wantsText).catch(() => undefined));
    if (answer) this.record(frame, answer.report);
    return answer?.typed;
  }

  /** The user says that its input is nothing to lose. A frozen frame hears of that when it thaws. */
  waiveInput(frame: FrameNode): void {
    const { 'unsaved-input': _, ...details } = frame.details;
    const flags = (frame.flags ?? []).filter((flag) => !INPUT_FLAGS.includes(flag));
    if (!frame.flags || (flags.length === frame.flags.length && dequal(frame.tally, NO_TALLY))) return;
    this.record(frame, { flags, details, rule: 'waived', tally: NO_TALLY, unheld: [] });
    this.scripts.waiveInput(frame).catch(() => undefined);
  }

  /** The requests that kept a frozen frame have ended, which it cannot say itself. */
  noteRequestsEnded(documentId: string): void {
    const frame = this.graph.frameByDocumentId(documentId);
    if (!frame?.flags || !frame.page.frozen) return;
    const { upload: _, download: __, ...details } = frame.details;
    const flags = frame.flags.filter((flag) => flag !== 'upload' && flag !== 'download');
    this.record(frame, { ...frame, flags, details });
  }

  /** If the frame has gone, or access to its site is withheld, what was known stays as it is. */
  #onUnreachable(frame: FrameNode, { message }: Error): undefined {
    // The browser also flags a live document whose load was stopped as an error, so only this refusal proves an error
    // page.
    if (/showing error page/.test(message)) this.record(frame, NOTHING, []);
    // The browser also goes on listing a frame whose process has crashed. Any work in that frame is already lost.
    if (frame.parent && frame.flags && /is not ready/.test(message)) this.record(frame, NOTHING, []);
    if (!frame.listed && /No (frame|document) with/.test(message)) this.graph.removeFrame(frame);
    return undefined;
  }

  async #query(frame: FrameNode, options: ProbeOptions): Promise<Probe | undefined> {
    const { scripts } = this;
    const probe = async (world: 'MAIN' | 'ISOLATED', withSample = options.withSample) =>
      parsed(probeSchema, await scripts.probe(frame, world, { ...options, withSample }));
    const wasHidden = !frame.page.visible;

    // Probing in the page's world costs it the least. Headroom's own is for large claims, and for pages that have
    // scripts off or have replaced what the probe needs.
    const inPage = await probe('MAIN');
    const isSound = inPage?.hooks && (!options.withSample || (inPage.sample && !isLarge(inPage.sample)));
    let answer = isSound ? inPage : await probe('ISOLATED');
    if (!answer) return undefined;
    if (answer.sample) recordSample(this.graph, frame, answer.sample, this.clock.now());
    if (answer.place && frame === frame.page.mainFrame) notePlace(frame, answer.place);
    if (inPage && !answer.hooks) await scripts.install(frame, 'hooks');

    const hasSomethingToTell = answer.used || options.use || answer.hooks?.flags.length;
    const isMissing = !answer.report && !answer.sentinel && (!frame.parent || hasSomethingToTell);
    if (isMissing) await scripts.install(frame, 'agent');
    if (isMissing || (!answer.report && answer.sentinel === 'busy')) {
      answer = await probe('ISOLATED', false);
      if (!answer?.report) return undefined;
    }
    const keeps = (flag: FrameFlag) => flag !== 'visible' || (wasHidden && !frame.page.visible);
    const lock = !options.withLocks && frame.flags?.includes('lock') ? (['lock'] as const) : [];
    this.record(frame, answer.report ?? NOTHING, [...answer.flags.filter(keeps), ...lock]);
    return answer;
  }
}

export const reportDescriber: Describer = {
  name: 'Page agent',
  frame: ({ flags }) => ({ reports: flags && (flags.join(', ') || 'nothing') }),
  page: ({ flags, flagsKnown, discarded }): Description =>
    discarded ? {} : { reports: flagsKnown ? flags.join(', ') || 'nothing' : null },
};
