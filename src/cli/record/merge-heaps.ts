import { readV8HeapProfile } from '../../profile/formats/v8-heap-profile';
import { functionNamer } from '../../profile/function-names';
import type { Profile, ProfileFrame } from '../../profile/profile';
import type { SampledHeap } from './heaps';

const isBuiltIn = (frame: ProfileFrame | undefined) => frame?.definedAt === '';

/** Makes one profile of all the heaps, again and again. A function keeps its name, so that any two can be compared. */
export class HeapMerger {
  readonly #names = new Map<string, string>();
  readonly #taken = new Set<string>();

  merge(heaps: SampledHeap[]): Profile {
    const children = heaps.map(({ head, targets }) => ({
      ...head,
      callFrame: { functionName: `(${targets[0].type})` },
    }));
    const profile = readV8HeapProfile({ callFrame: { functionName: '(root)' }, selfSize: 0, children });
    // Built-ins such as `push` and `JSON.parse` are a script's allocators, so their callers are charged.
    const samples = profile.samples.map((sample) => {
      const caller = sample.stack.findIndex((frame) => !isBuiltIn(profile.frames[frame]));
      return { ...sample, stack: sample.stack.slice(Math.max(caller, 0)) };
    });
    const nameOf = functionNamer([profile]);
    const frames = profile.frames.map((frame) => ({
      ...frame,
      name: this.#lastingName(frame, nameOf(frame)),
      definedAt: undefined,
    }));
    return { ...profile, frames, samples };
  }

  #lastingName({ name, definedAt }: ProfileFrame, proposed: string): string {
    const identity = `${name} ${definedAt}`.trimEnd();
    const lasting = this.#names.get(identity) ?? (this.#taken.has(proposed) ? identity : proposed);
    this.#names.set(identity, lasting);
    this.#taken.add(lasting);
    return lasting;
  }
}
