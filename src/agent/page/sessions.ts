import { addListener, signal } from '../channel';
import { listen, once, USE_EVENTS } from '../listen';
import { changed, onFirstUse, prototypeOf, watched, wrap, wrapAsync } from './wrap';

interface Device {
  opened?: boolean;
  connected?: boolean;
  readable?: unknown;
}

const { now } = Date;
const DEVICE_TYPES = [
  ['usb', 'USBDevice'],
  ['hid', 'HIDDevice'],
  ['serial', 'SerialPort'],
  ['bluetooth', 'BluetoothRemoteGATTServer'],
] as const;
/** Chrome lifts a wake lock when the tab is hidden, and a page need never say that its job has ended. */
const LONGEST_WAKE_LOCK_MS = 2 * 3_600_000;

function watchCalls(): () => boolean {
  const calls = watched<RTCPeerConnection>();
  const peer = prototypeOf('RTCPeerConnection');
  wrap<RTCPeerConnection>(peer, 'setRemoteDescription', (call) =>
    calls.add(call, 'connectionstatechange signalingstatechange'),
  );
  wrap(peer, 'close', changed);
  return () => calls.all().some((call) => call.remoteDescription && !/closed|failed/.test(call.connectionState));
}

function watchCapture(onCapture: () => void): () => boolean {
  const tracks = watched<MediaStreamTrack>();
  const isCaptured = (track: MediaStreamTrack) => tracks.all().includes(track);
  const addTracks = (_: unknown, stream: MediaStream) => {
    for (const track of stream.getTracks()) tracks.add(track, 'ended');
    onCapture();
  };
  onFirstUse('mediaDevices', () => {
    for (const name of ['getUserMedia', 'getDisplayMedia']) wrapAsync(prototypeOf('MediaDevices'), name, addTracks);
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
      (self, copy) => self.getTracks().some(isCaptured) && addTracks(self, copy),
    );
  });
  return () => tracks.all().some(({ readyState }) => readyState === 'live');
}

function watchDevices(): () => boolean {
  const devices = watched<Device>();
  for (const [api, type] of DEVICE_TYPES) {
    onFirstUse(api, () => {
      for (const name of ['open', 'connect', 'close']) {
        wrapAsync<Device>(prototypeOf(type), name, (device) => {
          devices.add(device);
          changed();
        });
      }
      wrap(prototypeOf(type), 'disconnect', changed);
    });
  }
  // A serial port's `connected` only means that it is plugged in.
  return () =>
    devices.all().some((device) => ('readable' in device ? device.readable : device.opened || device.connected));
}

/** Returns whether one is open. In a page that had started, a socket is found only when it is written to. */
export function watchSockets(late: boolean): () => boolean {
  const sockets = watched<WebSocket>();
  if (late) wrap<WebSocket>(prototypeOf('WebSocket'), 'send', (socket) => sockets.add(socket));
  else wrap<unknown, WebSocket>(window, 'WebSocket', (_, socket) => sockets.add(socket));
  return () => sockets.all().some((socket) => socket.readyState <= socket.OPEN);
}

/** Watches calls, capture, devices, recorders and wake locks: things that a reload would cut off. */
export function watchSessions() {
  const recorders = watched<MediaRecorder>();
  const hookRecorders = once(() =>
    wrap<MediaRecorder>(prototypeOf('MediaRecorder'), 'start', (recorder) => {
      recorders.add(recorder, 'stop');
      addListener(recorder, 'stop', onRecorded);
    }),
  );
  const onRecorded = () => signal('recorded', null);

  let wakeLocks: { lock: WakeLockSentinel; at: number }[] = [];
  function hookWakeLocks(): void {
    wrapAsync<WakeLock, WakeLockSentinel>(prototypeOf('WakeLock'), 'request', (_, lock) => {
      // A page takes its lock again each time that it is shown, and releases only the latest.
      wakeLocks = [...wakeLocks.filter((held) => !held.lock.released), { lock, at: now() }];
      changed();
    });
    wrap<WakeLockSentinel>(prototypeOf('WakeLockSentinel'), 'release', (lock) => {
      wakeLocks = wakeLocks.filter((held) => held.lock !== lock);
      changed();
    });
  }
  listen(
    USE_EVENTS,
    once(() => {
      hookRecorders();
      hookWakeLocks();
    }),
  );

  const [isInCall, isCapturing, usesDevice] = [watchCalls(), watchCapture(hookRecorders), watchDevices()];
  return () => ({
    ...(isInCall() && { call: true }),
    capture: isCapturing(),
    device: usesDevice(),
    recording: recorders.all().some(({ state }) => state !== 'inactive'),
    'wake-lock': wakeLocks.some(({ lock, at }) => !lock.released || now() - at < LONGEST_WAKE_LOCK_MS),
  });
}
