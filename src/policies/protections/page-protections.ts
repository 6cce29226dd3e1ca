import { reachedUntil } from '../../aggregators/related-pages';
import { updatingUntil } from '../../decorators/background-updates';
import { startsDownload } from '../../decorators/downloads';
import { investigated } from '../../decorators/investigated';
import { showsPostResult } from '../../decorators/post-results';
import type { FrameFlag } from '../../graph/frame-flags';
import type { PageNode } from '../../graph/nodes';
import { isWebUrl } from '../../graph/page-queries';
import { HOUR } from '../../time/clock';
import { type Protection, whenOn } from './eligibility';
import { isIgnored, isOutOfReach } from './page-settings';
import { type BoundedFlag, lapsesAt } from './time-limits';
import { hasUnsavedInput, isInDoubt } from './work-verdict';

const reports = (flag: FrameFlag) => (page: PageNode) => page.flags.includes(flag);
/** Work that is still going on, which a freeze would cut off too. */
const liveWork = (flag: FrameFlag): Protection => ({ id: flag, classes: ['work', 'running'], holds: reports(flag) });
const boundedWork = (flag: BoundedFlag): Protection => ({ ...liveWork(flag), holds: (page) => lapsesAt(page, flag) });

/** Pages that a site or the user has made, whether or not Headroom can look into them. */
const MAY_HOLD_WORK = /^(https?|file|blob|data):/;

/** A discard loses nothing here, since the position is put back. But the user may be about to press Play. */
const PAUSED_MEDIA_WAITS = 4 * HOUR;

/** Protections that follow from what is going on in the page. */
export const PAGE_PROTECTIONS: readonly Protection[] = [
  { id: 'unsaved-input', classes: ['work'], holds: hasUnsavedInput },
  { id: 'maybe-unsaved', classes: ['doubt'], holds: isInDoubt },
  { id: 'leave-warning', classes: ['objection'], holds: reports('leave-warning') },
  { id: 'in-view', classes: ['work', 'running'], holds: (page) => !page.visible && reports('visible')(page) },
  liveWork('call'),
  liveWork('capture'),
  liveWork('picture-in-picture'),
  liveWork('device'),
  boundedWork('upload'),
  boundedWork('download'),
  liveWork('recording'),
  boundedWork('wake-lock'),
  boundedWork('playing-media'),
  { id: 'post-result', classes: ['work'], holds: showsPostResult },
  {
    id: 'paused-media',
    classes: ['wanted'],
    holds: whenOn(
      'keepPausedMedia',
      (page) => reports('paused-media')(page) && (page.visible || page.visibilityChangedAt + PAUSED_MEDIA_WAITS),
    ),
  },
  { id: 'opener', classes: ['spared'], holds: reachedUntil },
  { id: 'pdf', classes: ['spared'], holds: whenOn('keepPdfs', reports('pdf')) },
  {
    id: 'web-app',
    classes: ['spared'],
    holds: whenOn('keepWebApps', (page) => page.inAppWindow || reports('web-app')(page)),
  },
  { id: 'investigated', classes: ['spared', 'running'], holds: (page) => investigated.get(page).isAttached },
  { id: 'devtools', classes: ['spared', 'running'], holds: (page) => page.devToolsOpen },
  {
    id: 'offline',
    classes: ['spared'],
    // A frozen page cannot take its report back.
    holds: whenOn(
      'keepWhileOffline',
      (page, { graph }) => isWebUrl(page.url) && (!graph.system.online || (!page.frozen && reports('offline')(page))),
    ),
  },
  { id: 'notifications', classes: ['wanted', 'listening'], holds: whenOn('keepNotifying', reports('notifications')) },
  { id: 'starts-download', classes: ['spared'], holds: startsDownload },
  { id: 'background-updates', classes: ['wanted'], holds: whenOn('keepUpdating', updatingUntil) },
  {
    id: 'unknown',
    classes: ['unseen'],
    holds: (page, context) =>
      ((!page.flagsKnown && !page.frozen) || isOutOfReach(page, context)) &&
      !page.visible &&
      !page.crashed &&
      page.committed &&
      MAY_HOLD_WORK.test(page.url) &&
      !isIgnored(page, context),
  },
  // A freeze closes a page's sockets, and another page could wait on it for ever.
  { id: 'socket', classes: ['connected'], holds: reports('socket') },
  { id: 'lock', classes: ['connected'], holds: reports('lock') },
  { id: 'opener', classes: ['running'], holds: (page) => page.scriptsVisiblePage },
];
