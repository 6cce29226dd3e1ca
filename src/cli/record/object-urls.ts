// A blob's bytes are outside the heap, and an object URL keeps them until it is revoked or its document goes.
import { type Counts, keepsGrowing, type Pace, rateOf } from '../../profile/leaks/pace';
import type { CodePlace } from '../../profile/snapshot/code-places';
import { type UrlNews, watchObjectUrls } from './in-page/watch-object-urls';
import { ifAnswered, type LiveObject } from './live-objects';
import { callsInText } from './stacks';
import type { Target, TargetObserver } from './targets';
import type { Addition } from './watches';

interface ObjectUrl {
  target: Target;
  contextId: number;
  blob: string;
  bytes: number;
  calls: CodePlace[];
  flow: string;
}

/** The URLs of one call of `createObjectURL`, which keep growing in number. */
export interface PilingUrls {
  target: Target;
  perRepeat: number;
  bytesPerRepeat: number;
  additions: Addition[];
}

const BINDING = 'headroomObjectUrls';

const siteOf = ({ calls: [call] }: ObjectUrl) => (call ? `${call.url}:${call.line}:${call.column}` : '');
const bytesIn = (urls: ObjectUrl[]) =>
  [...new Map(urls.map(({ blob, bytes }) => [blob, bytes])).values()].reduce((sum, bytes) => sum + bytes, 0);

export class ObjectUrls implements TargetObserver {
  /** The flow of the script that is running. */
  flow = '';
  readonly #byAddress = new Map<string, ObjectUrl>();
  /** Those that there were at each round of snapshots. */
  readonly #rounds: ObjectUrl[][] = [];
  readonly #undos: LiveObject[] = [];

  onTarget(target: Target): Promise<unknown> {
    target.session.on('Runtime.bindingCalled', ({ name, payload, executionContextId: contextId }) => {
      if (name !== BINDING) return;
      const { url, blob, bytes = 0, stack = '' } = JSON.parse(payload) as UrlNews;
      if (blob)
        this.#byAddress.set(url, { target, contextId, blob, bytes, calls: callsInText(stack), flow: this.flow });
      else this.#byAddress.delete(url);
    });
    return target.session.send('Runtime.addBinding', { name: BINDING });
  }

  async onContext({ session }: Target, contextId: number): Promise<void> {
    const expression = `(${watchObjectUrls})('${BINDING}')`;
    const { result } = await session.send('Runtime.evaluate', { expression, contextId, silent: true });
    if (result.objectId) this.#undos.push({ session, objectId: result.objectId });
  }

  get #live(): ObjectUrl[] {
    return [...this.#byAddress.values()].filter(
      ({ target, contextId }) => !target.session.detached && target.contexts.has(contextId),
    );
  }

  get bytes(): number {
    return bytesIn(this.#live);
  }

  look(): void {
    this.#rounds.push(this.#live);
  }

  piling(pace: Pace & { rounds: number[] }): PilingUrls[] {
    const rounds = pace.rounds.map((round) => this.#rounds[round] ?? []);
    return [...new Set(rounds.at(-1)?.map(siteOf))].flatMap((site) => {
      const made = rounds.map((urls) => urls.filter((url) => siteOf(url) === site));
      const counts = made.map(({ length }) => length) as Counts;
      const [first, middle] = made.map((urls) => new Set(urls));
      // One that was made late in the run may simply be in use.
      const leaked = made.at(-1)?.filter((url) => middle?.has(url) && !first?.has(url)) ?? [];
      if (!leaked[0] || !keepsGrowing(counts, pace)) return [];
      return {
        target: leaked[0].target,
        perRepeat: rateOf(counts, pace),
        bytesPerRepeat: Math.max(0, rateOf(made.map(bytesIn) as Counts, pace)),
        additions: leaked.map(({ calls, flow }) => ({ calls, flow, label: '', count: 1, order: 0 })),
      };
    });
  }

  /** Takes the hooks off a page that goes on after the recording. */
  async end(): Promise<void> {
    const functionDeclaration = 'function () { this(); }';
    await Promise.all(
      this.#undos.map(({ session, objectId }) =>
        ifAnswered(session.send('Runtime.callFunctionOn', { objectId, functionDeclaration })),
      ),
    );
  }
}
