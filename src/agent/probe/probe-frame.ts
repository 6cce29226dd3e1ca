import type { FrameFlag } from '../../graph/frame-flags';
import type { Answers, HookState, OwnWorld, ReadingPlace, Report } from '../protocol';
import { documentFlags } from './document-flags';
import { takeSample } from './memory-sample';
import { ask, post } from './questions';

export interface FrameProbe {
  /** Null if the frame has no hooks. */
  hooks: HookState | null;
  /** Null if the frame has no sentinel. A quiet one has nothing to report. */
  sentinel: Answers['sentinel'] | null;
  /** Only in Headroom's own world, since the page must not read it. */
  report: Report | null;
  /** What holds for the document whatever the user does in it. */
  flags: FrameFlag[];
  /** The user is, or has been, in this frame. */
  used: boolean;
  childFrames: number;
  place: ReadingPlace | null;
  /** Counts for the memory estimate. */
  sample: object | null;
}

export interface ProbeOptions {
  withSample: boolean;
  withLocks: boolean;
  /** The user has been in a frame inside this one, so its agent must start. */
  use: boolean;
}

/** The browser lists the locks of the whole origin, and says which are this document's only through one of its own. */
async function holdsLock(): Promise<boolean> {
  const allLocks = () => navigator.locks.query().then(({ held = [], pending = [] }) => [...held, ...pending]);
  if ((await allLocks()).length === 0) return false;
  // A worker's locks look like those of other tabs, so a page with a worker is taken to hold any lock of its origin.
  if (ask('hooks')?.late || ask('meters')?.workers.some(({ kind }) => kind !== 'service')) return true;
  const name = `headroom:${Math.random()}`;
  const locks = await navigator.locks.request(name, allLocks);
  const own = locks.find((lock) => lock.name === name);
  return locks.some((lock) => lock !== own && lock.clientId === own?.clientId);
}

/**
 * Looks at a frame without leaving anything that the page can see. In the page's world it gives null if the page has
 * replaced something that it needs. The build puts all that it imports inside it: see scripts/probe-plugin.ts.
 */
export async function probeFrame(
  { withSample, withLocks, use }: ProbeOptions,
  isOwnWorld: boolean,
): Promise<FrameProbe | null> {
  try {
    const lock = withLocks && (await holdsLock().catch(() => false));
    if (use) post('use');
    const hooks = ask('hooks');
    const isTop = window === top;
    const flags = documentFlags();
    if (lock) flags.push('lock');
    if (hooks?.hasSocket) flags.push('socket');
    // A click or a key in any subframe shows in the top frame's activation.
    const isActivated = (isTop || (hooks?.late ?? true)) && navigator.userActivation.hasBeenActive;
    const hasFocus = isTop ? document.activeElement?.localName === 'iframe' : document.hasFocus();
    const probe = {
      hooks,
      sentinel: ask('sentinel'),
      report: (isOwnWorld && (globalThis as OwnWorld).headroomReport?.()) || null,
      flags,
      used: Boolean(hooks?.touched) || isActivated || hasFocus,
      place: isTop ? ask('place') : null,
      childFrames: Number(window.length) || 0,
    };
    try {
      return { ...probe, sample: withSample ? takeSample(isOwnWorld) : null };
    } catch {
      // A page that breaks the counting must not hide its flags.
      return { ...probe, sample: null };
    }
  } catch {
    return null;
  }
}
