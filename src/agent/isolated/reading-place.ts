// Notes where the user was in a page, and puts them back there after a discard.
import { answer, onSignal } from '../channel';
import { listen } from '../listen';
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

/** Returns a way to ask whether anything has been scrolled. */
export function keepReadingPlace(): () => boolean {
  /** The panes that were scrolled, with the most recent last. */
  const scrolled = new Set<Element>();
  /** Those that the page or the browser has put somewhere, as opposed to as far down as they would go. */
  const placed = new WeakSet<Element>();
  const lastSet = new WeakMap<Element, number>();
  let hasInput = false;
  /** The place that the page is still to be put back in. A tab may be discarded again before it has been shown. */
  let owed: ReadingPlace | undefined;

  listen('wheel touchstart pointerdown keydown', () => {
    hasInput = true;
  });
  listen('scroll', ({ target }) => {
    const pane = scrollerOf(target);
    if (!pane) return;
    scrolled.delete(pane);
    scrolled.add(pane);
    if (scrolled.size > MOST_PANES) scrolled.delete([...scrolled][0] as Element);
    if (
      !hasInput &&
      pane.scrollTop > 0 &&
      pane.scrollHeight - pane.clientHeight - pane.scrollTop > 2 &&
      lastSet.get(pane) !== pane.scrollTop
    )
      placed.add(pane);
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

  answer(
    'place',
    () =>
      (hasInput ? undefined : owed) ?? {
        panes: [...scrolled]
          .filter((pane) => pane.isConnected && (pane.scrollTop || pane.scrollLeft))
          .map((pane) => ({ path: pathOf(pane), top: pane.scrollTop, left: pane.scrollLeft })),
        players: [...document.querySelectorAll<HTMLMediaElement>('video,audio')]
          .filter(
            ({ currentTime, duration, loop }) => currentTime > 0 && currentTime < duration && duration < 1e9 && !loop,
          )
          .map((player) => ({
            path: pathOf(player),
            time: player.currentTime,
            rate: player.playbackRate,
            duration: player.duration,
          })),
      },
  );
  onSignal('restore', (place) => {
    const { panes, players } = place;
    const address = location.href;
    let tasks = [...panes.map((pane) => () => scroll(pane)), ...players.map((player) => () => seek(player))];
    let tries = 0;
    function attempt(): void {
      const isOver = tasks.length === 0 || hasInput || location.href !== address || ++tries > MOST_TRIES;
      owed = isOver ? undefined : place;
      if (isOver) return;
      // A tab that was woken in the background draws nothing, and its feed would not grow.
      if (document.hidden) {
        document.addEventListener('visibilitychange', attempt, { once: true });
        return;
      }
      tasks = tasks.filter((task) => !task());
      setTimeout(attempt, TRY_EVERY_MS);
    }
    attempt();
  });
  return () => scrolled.size > 0;
}
