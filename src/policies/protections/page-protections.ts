import { updatingUntil } from '../../decorators/background-updates';
import { startsDownload } from '../../decorators/downloads';
import { showsPostResult } from '../../decorators/post-results';
import type { FrameFlag } from '../../graph/frame-flags';
import type { PageNode } from '../../graph/nodes';
import { isWebUrl } from '../../graph/page-queries';
import { MINUTE, NEVER } from '../../time/clock';
import type { Protection } from '../eligibility';
import { isIgnored } from '../page-settings';
import type { Action, PolicyContext } from '../policy';
import { hasUnsavedInput, isInDoubt } from '../work-verdict';

const reports = (flag: FrameFlag) => (page: PageNode) => page.flags.includes(flag);
const work = (flag: FrameFlag): Protection => ({ id: flag, isWork: true, holds: reports(flag) });
/** Work that is still going on, which a freeze would cut off too. */
const liveWork = (flag: FrameFlag): Protection => ({ ...work(flag), stopsFreeze: true });

/** Low memory and the budget may take a tab in doubt at once, but the reclaimer leaves it to the last. */
function doubtYieldsAt(page: PageNode, { settings }: PolicyContext, action: Action): number {
  if (action === 'pressure' || action === 'budget') return 0;
  return action === 'timer'
    ? page.visibilityChangedAt + (settings().maybeUnsavedAfterMinutes * MINUTE || NEVER)
    : NEVER;
}

/** Protections that follow from what is going on in the page. */
export const PAGE_PROTECTIONS: readonly Protection[] = [
  { id: 'unsaved-input', isWork: true, holds: hasUnsavedInput },
  { id: 'maybe-unsaved', shields: true, alsoManual: true, holds: isInDoubt, yieldsAt: doubtYieldsAt },
  work('leave-warning'),
  { id: 'in-view', isWork: true, stopsFreeze: true, holds: (page) => !page.visible && reports('visible')(page) },
  liveWork('call'),
  liveWork('capture'),
  liveWork('picture-in-picture'),
  liveWork('device'),
  liveWork('upload'),
  liveWork('download'),
  liveWork('recording'),
  liveWork('wake-lock'),
  liveWork('playing-media'),
  { id: 'post-result', isWork: true, holds: showsPostResult },
  { ...work('paused-media'), setting: 'keepPausedMedia' },
  { id: 'pdf', setting: 'keepPdfs', holds: reports('pdf') },
  { id: 'web-app', setting: 'keepWebApps', holds: (page) => page.inAppWindow || reports('web-app')(page) },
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
    holds: (page, context) =>
      !page.flagsKnown &&
      !page.visible &&
      !page.crashed &&
      page.committed &&
      isWebUrl(page.url) &&
      !isIgnored(page, context),
  },
];
