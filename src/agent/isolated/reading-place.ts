// Notes where the user was in a page, and puts them back there after a discard.
import { answer, onSignal } from '../channel';
import { listen } from '../listen';
import { asksPassword } from '../probe/document-flags';
import type { ReadingPlace } from '../protocol';

const MOST_PANES = 8;
const TRY_EVERY_MS = 150;
/** Twenty seconds of being in view. */
const MOST_TRIES = 133;
/** A player further in than this has been placed by the page. */
const JUST_STARTED_S = 3;

const scrollerOf = (target: EventTarget | null) =>
  target === document ? document.scrollingElement : (target as Element);

/** A selector, from the nearest id that a reload is likely to give again. It is empty for the page itself. */
function pathOf(element: Element): string {
  if (element === document.scrollingElement) return '';
  const steps: string[] = [];
  for (let node: Element | null = element; node; node = node.parentElement) {
    if (/^[a-z][a-z_-]*$/i.test(node.id)) return [`#${node.id}`, ...steps].join('>');
    const index = [...(node.parentElement?.children ?? [node])]
      .filter(({ localName }) => localName === node.localName)
      .indexOf(node);
    steps.unshift(`${CSS.escape(node.localName)}:nth-of-type(${index + 1})`);
  }
  return steps.join('>');
}

const find = (path: string) => (path ? document.querySelector(path) : document.scrollingElement);

/** Returns whether nothing is left to do. */
function seek({ path, time, rate, duration }: ReadingPlace['players'][number]): boolean {
  const player = find(path);
  if (!(player instanceof HTMLMediaElement) || (player.readyState === 0 && player.preload !== 'none')) return false;
  // Another length means another film, or an advertisement before it.
  if (Math.abs(player.duration - duration) > 1) return false;
  if (player.currentTime < JUST_STARTED_S) player.currentTime = time;
  if (player.playbackRate === 1) player.playbackRate = player.defaultPlaybackRate = rate;
  return true;
}

function anchorTarget(): Element | null {
  const name = location.hash.slice(1);
  const decoded = new URLSearchParams(`name=${name.replace(/[+&]/g, encodeURIComponent)}`).get('name') ?? '';
  return (
    document.getElementById(name) ?? document.getElementById(decoded) ?? document.getElementsByName(decoded)[0] ?? null
  );
}

function playersInUse(): ReadingPlace['players'] {
  return [...document.querySelectorAll<HTMLMediaElement>('video,audio')]
    .filter(({ currentTime, duration, loop }) => currentTime > 0 && currentTime < duration && duration < 1e9 && !loop)
    .map((player) => ({
      path: pathOf(player),
      time: player.currentTime,
      rate: player.playbackRate,
      duration: player.duration,
    }));
}

/** `onPlaced` is called when the page is back in its place, or the user has taken over. */
export function keepReadingPlace(onPlaced: () => void) {
  /** The panes that were scrolled, with the most recent last. */
  let scrolled: WeakRef<Element>[] = [];
  /** Those that the page or the browser has put somewhere, as opposed to as far down as they would go. */
  const placed = new WeakSet<Element>();
  const lastSet = new WeakMap<Element, number>();
  let hasInput = false;
  /** The address at which the user last acted. */
  let inputAddress: string | undefined;
  /** The place that the page is being put back in. A tab may be discarded again before it has been shown. */
  let owed: ReadingPlace | undefined;

  listen('wheel touchstart pointerdown keydown', () => {
    hasInput = true;
    inputAddress = location.href;
  });
  listen('scroll', ({ target }) => {
    const pane = scrollerOf(target);
    if (!pane) return;
    if (scrolled.at(-1)?.deref() !== pane)
      scrolled = [...scrolled.filter((other) => other.deref() !== pane), new WeakRef(pane)].slice(-MOST_PANES);
    const isPartWay = () => pane.scrollTop > 0 && pane.scrollHeight - pane.clientHeight - pane.scrollTop > 2;
    if (!hasInput && isPartWay() && lastSet.get(pane) !== pane.scrollTop) placed.add(pane);
  });

  /** Scrolling as far as there is makes a feed load more. Returns whether nothing is left to do. */
  function scroll({ path, top, left }: ReadingPlace['panes'][number]): boolean {
    const pane = find(path);
    if (!pane) return false;
    if (placed.has(pane) || pane.scrollTop > top + 2) return true;
    pane.scrollTo({ top, left, behavior: 'instant' });
    lastSet.set(pane, pane.scrollTop);
    return Math.abs(pane.scrollTop - top) + Math.abs(pane.scrollLeft - left) <= 2;
  }

  /** Tries each task until it is done. `onEnd` is told whether the page may have sent the user to sign in first. */
  function persist(tasks: (() => boolean)[], onEnd: (mayBeSigningIn: boolean) => void): void {
    const address = location.href;
    let [left, tries] = [tasks, 0];
    function attempt(): void {
      // A tab that was woken in the background draws nothing, and its feed would not grow.
      if (document.hidden) {
        document.addEventListener('visibilitychange', attempt, { once: true });
        return;
      }
      const isHere = location.href === address;
      const hasGivenWay = inputAddress === address;
      if (isHere && !hasGivenWay) left = left.filter((task) => !task());
      const isOver = left.length === 0 || hasGivenWay || ++tries > MOST_TRIES;
      if (isHere && !isOver) setTimeout(attempt, TRY_EVERY_MS);
      else onEnd(!isHere || (left.length > 0 && asksPassword()));
    }
    attempt();
  }

  answer(
    'place',
    () =>
      owed ?? {
        panes: scrolled
          .flatMap((pane) => pane.deref() ?? [])
          .filter((pane) => pane.isConnected && (pane.scrollTop || pane.scrollLeft))
          .map((pane) => ({ path: pathOf(pane), top: pane.scrollTop, left: pane.scrollLeft })),
        players: playersInUse(),
      },
  );
  onSignal('restore', (place) => {
    if (owed) return;
    owed = place;
    const tasks = [
      ...place.panes.map((pane) => () => scroll(pane)),
      ...place.players.map((player) => () => seek(player)),
    ];
    persist(tasks, (mayBeSigningIn) => {
      owed = undefined;
      if (!mayBeSigningIn) onPlaced();
    });
  });

  function showAnchor(): boolean {
    const target = document.readyState === 'loading' ? null : anchorTarget();
    if (scrolled.every((pane) => !pane.deref()?.scrollTop)) target?.scrollIntoView({ behavior: 'instant' });
    // When the page has loaded, the browser puts it back at its top, where it was discarded.
    return Boolean(target) && document.readyState === 'complete';
  }

  return {
    hasScrolled: () => scrolled.length > 0,
    /** The browser scrolls to an anchor only once a page is shown, and after a discard not at all. */
    goToAnchor: () => location.hash.length > 1 && persist([showAnchor], () => undefined),
  };
}
