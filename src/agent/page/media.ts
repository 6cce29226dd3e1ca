import { addListener } from '../channel';
import { isDecoration, listen, once, targetOf, USE_EVENTS } from '../listen';
import { changed, prototypeOf, watched, wrap } from './wrap';

const { now } = Date;
const { WeakSet: Known } = globalThis;
/** A player that starts or is muted this soon after a press or a key does so for the user. */
const ANSWER_MS = 1000;
/** Silent media counts only for this long, since a live stream never ends. */
const LONGEST_SILENT_PLAY_MS = 4 * 3_600_000;
const PLAYER_EVENTS = 'play pause ended emptied seeked enterpictureinpicture leavepictureinpicture';

/** Watches players: those in the document, and once the page is used, those that are detached or in shadow trees. */
export function watchMedia(isTouched: () => boolean, late: boolean) {
  const players = watched<HTMLMediaElement>();
  const detached = watched<HTMLMediaElement>();
  let pictureWindows: (EventTarget & { window: unknown }) | undefined;
  let usedAt = 0;
  /** Those that the user has started or worked. */
  const chosen = new Known<EventTarget>();
  const isAnswer = () => now() - usedAt < ANSWER_MS;

  const hookPlayers = once(() => {
    const isConnected = Reflect.getOwnPropertyDescriptor(Node.prototype, 'isConnected')?.get as () => boolean;
    wrap<HTMLMediaElement>(prototypeOf('HTMLMediaElement'), 'play', (player) => {
      // Unlike the property, the browser's own getter refuses whatever is no element without touching it.
      if (!Reflect.apply(isConnected, player, [])) detached.add(player);
      players.add(player, PLAYER_EVENTS);
      if (isAnswer()) chosen.add(player);
    });
    listen('volumechange', (event) => isAnswer() && chosen.add(targetOf(event)));
    pictureWindows = (window as { documentPictureInPicture?: typeof pictureWindows }).documentPictureInPicture;
    if (!pictureWindows) return;
    addListener(pictureWindows, 'enter', (event: Event & { window: Window }) => {
      addListener(event.window, 'pagehide', changed);
      changed();
    });
  });
  listen(USE_EVENTS, (event) => {
    usedAt = now();
    hookPlayers();
    const target = targetOf(event) as Element;
    if (!/^(video|audio)$/.test(target.localName)) return;
    players.add(target as HTMLMediaElement, PLAYER_EVENTS);
    chosen.add(target);
  });

  // Searching the document at each question would cost more the larger it is.
  const started = watched<HTMLMediaElement>();
  listen('play', ({ target }) => started.add(target as HTMLMediaElement));
  for (const player of late ? document.querySelectorAll<HTMLMediaElement>('video,audio') : []) started.add(player);

  const wasStartedOrHeard = (player: HTMLMediaElement) =>
    player.played.length > 0 && (chosen.has(player) || (!player.muted && player.volume > 0));

  // One that was taken out of the document has been closed.
  const hasPlace = (player: HTMLMediaElement) =>
    player.currentTime > 0 &&
    player.currentTime < player.duration &&
    !player.srcObject &&
    !isDecoration(player) &&
    wasStartedOrHeard(player) &&
    (player.isConnected || detached.all().includes(player));

  return () => {
    for (const player of started.all()) if (player.currentTime > 0) players.add(player, PLAYER_EVENTS);
    const partWay = players.all().filter(hasPlace);
    return {
      // A call that began before the hooks came shows only in its players.
      call: late && players.all().some(({ srcObject }) => (srcObject as MediaStream | null)?.active),
      'picture-in-picture': document.pictureInPictureElement || pictureWindows?.window,
      // An untouched subframe's video is an advertisement.
      'paused-media': (window === top || isTouched()) && partWay.some(({ paused }) => paused),
      'playing-media': now() - usedAt < LONGEST_SILENT_PLAY_MS && partWay.some(({ paused, loop }) => !paused && !loop),
    };
  };
}
