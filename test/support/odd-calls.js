/**
 * Runs in a page. Calls every function that Headroom hooks with odd values, and gives what came of each call and what
 * the values saw being done to them. `plans` are `[index of the call, recipes for its arguments]`.
 */
export async function makeOddCalls(plans) {
  let log = [];
  const ownError = new Error('own');
  const ownStack = ownError.stack;
  const ownThing = {};
  const watch = (target) =>
    new Proxy(
      target,
      new Proxy(
        {},
        {
          get:
            (_, trap) =>
            (...args) => {
              log.push(`${trap} ${String(args[1] ?? '')}`);
              return Reflect[trap](...args);
            },
        },
      ),
    );
  const throwing = (thrown) => {
    const get = (name) => ({
      enumerable: true,
      get() {
        log.push(`read ${name}`);
        throw thrown;
      },
    });
    return Object.defineProperties(
      {},
      Object.fromEntries(
        ['a', 'toString', 'then', 'initial', 'type', 'audio', 'length'].map((name) => [name, get(name)]),
      ),
    );
  };
  const MAKERS = {
    huge: (size) => Array.from({ length: size * 3000 }, (_, index) => index),
    long: (size) => 'x'.repeat(size * 10_000),
    deep: (size) => Array.from({ length: size * 10 }).reduce((inner) => ({ inner }), {}),
    cyclic(size) {
      const root = { items: [] };
      for (let i = 0; i < size; i++) root.items.push({ parent: root });
      return root;
    },
    throwsError: () => throwing(ownError),
    throwsThing: () => throwing(ownThing),
    watched: (size) => watch({ initial: size % 3 }),
    counted: () => ({ toString: () => `data:,${log.push('toString')}` }),
    primitive: (size) => [undefined, null, size, Number.NaN, true, 1n, Symbol.iterator][size % 7],
  };

  const opening = indexedDB.open('odd');
  opening.onupgradeneeded = () => opening.result.createObjectStore('s', { autoIncrement: true });
  const socket = new WebSocket('/');
  await Promise.all([
    new Promise((resolve) => {
      opening.onsuccess = resolve;
    }),
    new Promise((resolve) => {
      socket.onopen = resolve;
    }),
  ]);
  const store = () => opening.result.transaction('s', 'readwrite').objectStore('s');
  const module = new WebAssembly.Module(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]));
  const peer = new RTCPeerConnection();
  const getter = (owner, name) => Object.getOwnPropertyDescriptor(owner, name)?.get;
  for (const api of ['mediaDevices', 'usb', 'hid', 'serial']) void navigator[api];
  const ON_ODD_RECEIVERS = [
    getter(window, 'localStorage'),
    getter(window, 'sessionStorage'),
    getter(Navigator.prototype, 'serviceWorker'),
    ...Object.entries({
      HTMLMediaElement: 'play',
      HTMLInputElement: 'click showPicker',
      MediaRecorder: 'start',
      MediaStream: 'clone',
      MediaStreamTrack: 'stop clone',
      MediaDevices: 'getUserMedia getDisplayMedia',
      RTCPeerConnection: 'close',
      WakeLockSentinel: 'release',
      Worker: 'terminate',
      USBDevice: 'open close',
      HIDDevice: 'open close',
      SerialPort: 'open close',
    }).flatMap(([type, names]) => names.split(' ').map((name) => window[type]?.prototype[name])),
  ].filter(Boolean);
  const calls = [
    (a) => store().put(a),
    (a, b) => store().add(a, b),
    (a) => socket.send(a),
    (a, b) => new WebSocket(a, b).close(),
    (a, b) => new Worker(a, b).terminate(),
    (a, b) => new SharedWorker(a, b),
    (a) => new WebAssembly.Memory(a),
    (a) => new WebAssembly.Instance(module, a),
    (a) => WebAssembly.instantiate(module, a),
    (a, b) => WebAssembly.instantiateStreaming(a, b),
    (a) => peer.setRemoteDescription(a),
    (a) => navigator.mediaDevices.getUserMedia(a),
    (a) => navigator.wakeLock.request(a ?? 'none'),
    ...ON_ODD_RECEIVERS.map((method) => (a, b) => Reflect.apply(method, a, [b])),
  ];

  const describe = (value) => Object.prototype.toString.call(value);
  const describeError = (error) =>
    error === ownError || error === ownThing
      ? 'own'
      : `${error.name} ${error.message.replace(/:\d+/g, '').slice(0, 200)}`;
  const results = [];
  for (const [index, recipes] of plans) {
    const args = recipes.map(([maker, size]) => MAKERS[maker](size));
    log = [];
    // Writes to storage and sockets are noted only just after input.
    document.querySelector('input').focus();
    document.execCommand('insertText', false, 'a');
    const outcome = await (async () => calls[index % calls.length](...args))().then(describe, describeError);
    results.push({
      call: index % calls.length,
      outcome,
      log,
      isUntouched: ownError.stack === ownStack && Reflect.ownKeys(ownThing).length === 0,
    });
  }
  return { results, callCount: calls.length };
}

export const ODD_VALUES = [
  'huge',
  'long',
  'deep',
  'cyclic',
  'throwsError',
  'throwsThing',
  'watched',
  'counted',
  'primitive',
];
