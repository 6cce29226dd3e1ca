import { reachedUntil } from '../../aggregators/related-pages';
import { updatingUntil } from '../../decorators/background-updates';
import { startsDownload } from '../../decorators/downloads';
import { investigated } from '../../decorators/investigated';
import { showsPostResult } from '../../decorators/post-results';
import type { FrameFlag } from '../../graph/frame-flags';
import type { PageNode } from '../../graph/nodes';
import { canBeAsked, isWebUrl } from '../../graph/page-queries';
import { FULL_STAKE } from '../../graph/work-rules';
import { HOUR, MINUTE, NEVER, SECOND } from '../../time/clock';
import { lastAsked } from '../discarding/discarder';
import type { Action, PolicyContext } from '../policy';
import type { Protection } from './eligibility';
import { isIgnored } from './page-settings';
import { type BoundedFlag, lapsesAt } from './time-limits';
import { hasUnsavedInput, isInDoubt, stakeOf } from './work-verdict';

const reports = (flag: FrameFlag) => (page: PageNode) => page.flags.includes(flag);
const work = (flag: FrameFlag): Protection => ({ id: flag, isWork: true, holds: reports(flag) });
/** Work that is still going on, which a freeze would cut off too. */
const liveWork = (flag: FrameFlag): Protection => ({ ...work(flag), stopsFreeze: true });
const boundedWork = (flag: BoundedFlag): Protection => ({ ...liveWork(flag), holds: (page) => lapsesAt(page, flag) });

/** Many pages answer the question by starting a save, which must have time to finish. */
const SHORTEST_GAP = 15 * SECOND;

/** When a page that objected may be asked again: each time that its time hidden has doubled. */
function askAgainAt(page: PageNode, _: PolicyContext, action: Action): number {
  if (!canBeAsked(page) || !['timer', 'pressure', 'budget'].includes(action)) return NEVER;
  const [askedAt, hiddenAt] = [lastAsked.get(page).at, page.visibilityChangedAt];
  return askedAt + Math.max(askedAt - hiddenAt, SHORTEST_GAP);
}

/** When the timer may take a page with this stake. With `adaptive` off, every stake waits as long as a full one. */
function stakeRunsOutAt(page: PageNode, { settings }: PolicyContext, stake: number): number {
  const { maybeUnsavedAfterMinutes, adaptive } = settings();
  const share = adaptive ? stake / FULL_STAKE : 1;
  return page.visibilityChangedAt + (maybeUnsavedAfterMinutes * MINUTE * share || NEVER);
}

/** Low memory and the budget may take a tab in doubt at once, but the reclaimer leaves it to the last. */
function doubtYieldsAt(page: PageNode, context: PolicyContext, action: Action): number {
  if (action === 'pressure' || action === 'budget') return 0;
  return action === 'timer' ? stakeRunsOutAt(page, context, stakeOf(page, context)) : NEVER;
}

/** A page that never answers may be asleep with nothing to say so. One that Headroom may not ask is kept for good. */
function silenceYieldsAt(page: PageNode, context: PolicyContext, action: Action): number {
  const maySleep = page.isUnanswering && context.graph.system.hasSiteAccess;
  return action === 'timer' && maySleep ? stakeRunsOutAt(page, context, FULL_STAKE) : NEVER;
}

/** A discard loses nothing here, since the position is put back. But the user may be about to press Play. */
const PAUSED_MEDIA_WAITS = 4 * HOUR;

/** Protections that follow from what is going on in the page. */
export const PAGE_PROTECTIONS: readonly Protection[] = [
  { id: 'unsaved-input', isWork: true, holds: hasUnsavedInput },
  { id: 'maybe-unsaved', shields: true, alsoManual: true, holds: isInDoubt, yieldsAt: doubtYieldsAt },
  { ...work('leave-warning'), yieldsAt: askAgainAt },
  { id: 'in-view', isWork: true, stopsFreeze: true, holds: (page) => !page.visible && reports('visible')(page) },
  liveWork('call'),
  liveWork('capture'),
  liveWork('picture-in-picture'),
  liveWork('device'),
  boundedWork('upload'),
  boundedWork('download'),
  liveWork('recording'),
  boundedWork('wake-lock'),
  boundedWork('playing-media'),
  { id: 'post-result', isWork: true, holds: showsPostResult },
  {
    id: 'paused-media',
    setting: 'keepPausedMedia',
    against: ['timer'],
    holds: (page) => reports('paused-media')(page) && (page.visible || page.visibilityChangedAt + PAUSED_MEDIA_WAITS),
  },
  { id: 'opener', holds: reachedUntil },
  { id: 'pdf', setting: 'keepPdfs', holds: reports('pdf') },
  { id: 'web-app', setting: 'keepWebApps', holds: (page) => page.inAppWindow || reports('web-app')(page) },
  { id: 'investigated', stopsFreeze: true, holds: (page) => investigated.get(page).isAttached },
  { id: 'devtools', stopsFreeze: true, holds: (page) => page.devToolsOpen },
  {
    id: 'offline',
    setting: 'keepWhileOffline',
    // A frozen page cannot take its report back.
    holds: (page, { graph }) =>
      isWebUrl(page.url) && (!graph.system.online || (!page.frozen && reports('offline')(page))),
  },
  {
    id: 'notifications',
    stopsFreeze: 'automatic',
    setting: 'keepNotifying',
    against: ['timer'],
    holds: reports('notifications'),
  },
  { id: 'starts-download', against: ['timer', 'startup', 'link'], holds: startsDownload },
  {
    id: 'background-updates',
    setting: 'keepUpdating',
    against: ['timer'],
    holds: updatingUntil,
  },
  {
    id: 'unknown',
    stopsFreeze: true,
    alsoManual: true,
    yieldsAt: silenceYieldsAt,
    holds: (page, context) =>
      !page.flagsKnown &&
      !page.frozen &&
      !page.visible &&
      !page.crashed &&
      page.committed &&
      isWebUrl(page.url) &&
      !isIgnored(page, context),
  },
];
