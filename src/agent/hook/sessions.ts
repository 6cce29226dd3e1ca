import { listen, onFirstInput, targetOf } from '../listen';
import { changed, onFirstUse, prototypeOf, watched, wrap, wrapAsync } from '../wrap';

interface Device {
  opened?: boolean;
  connected?: boolean;
  readable?: unknown;
}

/** Watches calls, capture, devices and media: things that a reload would cut off. */
export function watchSessions() {
  const calls = watched<RTCPeerConnection>();
  const tracks = watched<MediaStreamTrack>();
  const devices = watched<Device>();
  const players = watched<HTMLMediaElement>();
  const wasInPage = new WeakSet<object>();
  let pictureWindows: (EventTarget & { window: unknown }) | undefined;

  const peer = prototypeOf('RTCPeerConnection');
  for (const name of ['setLocalDescription', 'setRemoteDescription']) {
    wrap<RTCPeerConnection>(peer, name, (call) => calls.add(call, 'connectionstatechange signalingstatechange'));
  }
  wrap(peer, 'close', changed);

  const addTracks = (stream?: MediaStream) => {
    for (const track of stream?.getTracks() ?? []) tracks.add(track, 'ended');
  };
  const isCaptured = (track: MediaStreamTrack) => tracks.all().includes(track);
  onFirstUse('mediaDevices', () => {
    for (const name of ['getUserMedia', 'getDisplayMedia'])
      wrapAsync(prototypeOf('MediaDevices'), name, () => addTracks);
    const track = prototypeOf('MediaStreamTrack');
    wrap(track, 'stop', changed);
    wrap<MediaStreamTrack, MediaStreamTrack>(
      track,
      'clone',
      (self, copy) => isCaptured(self) && tracks.add(copy, 'ended'),
    );
    wrap<MediaStream, MediaStream>(
      prototypeOf('MediaStream'),
      'clone',
      (self, copy) => self.getTracks().some(isCaptured) && addTracks(copy),
    );
  });

  const deviceTypes = {
    usb: 'USBDevice',
    hid: 'HIDDevice',
    serial: 'SerialPort',
    bluetooth: 'BluetoothRemoteGATTServer',
  };
  for (const [api, type] of Object.entries(deviceTypes)) {
    onFirstUse(api, () => {
      for (const name of ['open', 'connect', 'close'])
        wrapAsync<Device>(prototypeOf(type), name, (device) => () => devices.add(device));
      wrap(prototypeOf(type), 'disconnect', changed);
    });
  }

  let locks = 0;
  onFirstUse('locks', () =>
    wrapAsync(prototypeOf('LockManager'), 'request', () => {
      locks++;
      return () => locks--;
    }),
  );

  // Media events do not leave a shadow tree, and a detached element has no tree at all.
  const addPlayer = (player: HTMLMediaElement) => {
    if (player.isConnected) wasInPage.add(player);
    players.add(player, 'play pause ended emptied seeked enterpictureinpicture leavepictureinpicture');
  };
  const hookPlayers = () => wrap(prototypeOf('HTMLMediaElement'), 'play', addPlayer);
  if (window === top) hookPlayers();
  else onFirstInput(hookPlayers);
  listen('play seeked pointerdown enterpictureinpicture', (event) => {
    const target: unknown = targetOf(event);
    if (target instanceof HTMLMediaElement) addPlayer(target);
  });
  // Opening such a window takes a gesture.
  onFirstInput(() => {
    pictureWindows = (window as { documentPictureInPicture?: typeof pictureWindows }).documentPictureInPicture;
    pictureWindows?.addEventListener('enter', (event) => {
      (event as Event & { window: Window }).window.addEventListener('pagehide', changed);
      changed();
    });
  });

  const isPartWay = (player: HTMLMediaElement) =>
    player.paused &&
    player.currentTime > 0 &&
    player.currentTime < player.duration &&
    !player.srcObject &&
    player.isConnected === wasInPage.has(player) &&
    // Decoration, which Chrome pauses by itself in a hidden tab.
    !(player.muted && !player.controls && (player.loop || player.autoplay));

  return () => ({
    call: calls.all().some((call) => call.remoteDescription && !/closed|failed/.test(call.connectionState)),
    lock: locks,
    capture: tracks.all().some(({ readyState }) => readyState === 'live'),
    // A serial port's `connected` only means that it is plugged in.
    device: devices
      .all()
      .some((device) => ('readable' in device ? device.readable : device.opened || device.connected)),
    'picture-in-picture': document.pictureInPictureElement || pictureWindows?.window,
    // An untouched subframe's video is an advertisement.
    'paused-media': (window === top || navigator.userActivation.hasBeenActive) && players.all().some(isPartWay),
  });
}
