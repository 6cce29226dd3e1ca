import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { useHeadroom } from '../support/fixture.js';
import { silentWav, tinyPdf } from '../support/media.js';
import { hang } from '../support/site.js';
import { until } from '../support/until.js';
import { expectFreed, expectKept } from '../support/verdicts.js';

let h;
const args = ['--use-fake-device-for-media-stream', '--use-fake-ui-for-media-stream'];
useHeadroom({ args }, (started) => {
  h = started;
});

const CALL = `(async () => {
  [a, b] = [new RTCPeerConnection(), new RTCPeerConnection()];
  a.createDataChannel('chat');
  a.onicecandidate = (event) => b.addIceCandidate(event.candidate);
  b.onicecandidate = (event) => a.addIceCandidate(event.candidate);
  await a.setLocalDescription(); await b.setRemoteDescription(a.localDescription);
  await b.setLocalDescription(); await a.setRemoteDescription(b.localDescription);
})()`;
const capture = (call) => `navigator.mediaDevices.${call}.then((stream) => { window.stream = stream; })`;
const STOP = 'stream.getTracks().forEach((track) => track.stop())';
const PICTURE = `(async () => {
  const canvas = document.createElement('canvas');
  const video = document.body.appendChild(Object.assign(document.createElement('video'), { muted: true, srcObject: canvas.captureStream() }));
  canvas.getContext('2d').fillRect(0, 0, 9, 9);
  await video.play(); await video.requestPictureInPicture();
})()`;

describe('kept while it lasts, and freed after', () => {
  test.each([
    ['a silent call', 'call', CALL, 'a.close(); b.close()'],
    ['the camera', 'capture', capture('getUserMedia({ video: true })'), STOP],
    [
      'a cloned microphone',
      'capture',
      `${capture('getUserMedia({ audio: true })')}.then(() => { const copy = stream.clone(); ${STOP}; stream = copy; })`,
      STOP,
    ],
    ['screen capture', 'capture', capture('getDisplayMedia()'), STOP],
    ['picture-in-picture', 'picture-in-picture', PICTURE, 'document.exitPictureInPicture()'],
    [
      'paused audio',
      'paused-media',
      `(async () => { audio = new Audio('/silence.wav'); await audio.play(); while (!audio.currentTime) await new Promise((next) => { audio.ontimeupdate = next; }); audio.pause(); })()`,
      'audio.load()',
    ],
  ])('%s', async (_, reason, start, end) => {
    h.site.file('/silence.wav', 'audio/wav', silentWav(60));
    const url = h.site.page();
    const page = await h.visit(url);
    await page.click('p');
    await page.evaluate(start);
    await expect.poll(() => h.reasons(url)).toContain(reason);
    await expectKept(h, url, reason);
    await page.evaluate(end);
    await expectFreed(h, url);
  });

  test.each([
    ['fetch', 'fetch(target, { method: "POST", body: new FormData(form) })'],
    ['XMLHttpRequest', 'request = new XMLHttpRequest(); request.open("PUT", target); request.send(files[0])'],
  ])('an upload by %s', async (_, send) => {
    let response;
    const target = new URL(
      h.site.page((_, held) => {
        response = held;
      }),
    ).pathname;
    const url = h.site.page(
      `<script>target = '${target}'</script><form><input type=file name=f onchange='const target = window.target; ${send}'></form>`,
    );
    await (await (await h.visit(url)).$('input')).uploadFile('package.json');
    await until(() => response);
    await expectKept(h, url, 'upload');
    response.end();
    await expect.poll(() => h.reasons(url)).toEqual(['maybe-unsaved']);
    await h.call('tabs.waiveInput', (await h.tab(url)).id);
    await expectFreed(h, url);
  });

  test('a call in a frame that the user never touched', async () => {
    const url = await h.open(h.site.page(`<iframe src="${h.site.page(`<script>${CALL}</script>`)}"></iframe>`));
    await expect.poll(() => h.reasons(url)).toContain('call');
    await expectKept(h, url, 'call');
  });

  test('DevTools', async () => {
    const url = h.site.page();
    await h.visit(url);
    const { targetId } = (await h.targets.list('page')).find((info) => info.url === url);
    const opened = await h.targets.send('Target.openDevTools', { targetId });
    await until(async () => (await h.reasons(url)).includes('devtools'), 60_000);
    await expectKept(h, url, 'devtools');
    await h.targets.send('Target.closeTarget', opened);
    await expectFreed(h, url);
  });

  test('being offline', async () => {
    const url = h.site.page();
    const session = await (await h.visit(url)).createCDPSession();
    const setOffline = (offline) =>
      session.send('Network.emulateNetworkConditions', {
        offline,
        latency: 0,
        downloadThroughput: -1,
        uploadThroughput: -1,
      });
    await session.send('Network.enable');
    await setOffline(true);
    await expectKept(h, url, 'offline');
    await setOffline(false);
    await expectFreed(h, url);
  });
});

async function submitTo(action) {
  const page = await h.visit(
    h.site.page(`<form method=post action="${action}"><input name=note value=x><button>Go</button></form>`),
  );
  await Promise.all([page.waitForNavigation(), page.click('button')]);
}

test('the result of a POST is kept, but not the page it redirects to', async () => {
  const [result, landing] = [
    `${h.site.page('<script>history.replaceState(null, "", "?step=2&tidied")</script>')}?step=2`,
    h.site.page(),
  ];
  await submitTo(result);
  await submitTo(h.site.page((_, response) => response.writeHead(303, { location: landing }).end()));
  await h.stopWorker();
  await expectKept(h, result, 'post-result');
  await expectFreed(h, landing);
});

test('a PDF is kept, whatever its address', async () => {
  const url = await h.open(
    h.site.page((_, response) => response.setHeader('content-type', 'application/pdf').end(tinyPdf(1))),
  );
  await expectKept(h, url, 'pdf');
});

test('an installed web app is kept', async () => {
  const icons = [
    { src: h.site.file('/icon.svg', 'image/svg+xml', readFileSync('docs/images/icon.svg')), sizes: 'any' },
  ];
  h.site.file(
    '/app.json',
    'application/json',
    JSON.stringify({ name: 'App', start_url: '/app', display: 'standalone', icons }),
  );
  const url = h.site.page('<link rel=manifest href=/app.json><title>App</title>', { path: '/app' });
  await h.targets.send('PWA.install', { manifestId: url, installUrlOrBundleUrl: url });
  await h.targets.send('PWA.changeAppUserSettings', { manifestId: url, displayMode: 'standalone' });
  await h.targets.send('PWA.launch', { manifestId: url });
  await h.loaded(url);
  await expectKept(h, url, 'web-app');
});

test('sites that notify or update their title are spared by the timer only', async () => {
  const notifying = h.site.page();
  await h.targets.send('Browser.setPermission', {
    origin: new URL(notifying).origin,
    permission: { name: 'notifications' },
    setting: 'granted',
  });
  await h.open(notifying);
  const updating = await h.open(
    h.site.page('<script>let n = 0; setInterval(() => { document.title = ++n }, 300)</script>'),
  );
  await expect.poll(() => h.reasons(updating)).toEqual(['background-updates']);
  await expectKept(h, notifying, 'notifications');
  await expectKept(h, updating, 'background-updates');
  await h.set({ keepFreeMB: 10_000_000 });
  await h.discarded(notifying);
  await h.discarded(updating);
});

test('a page that never finishes loading, an error page and grouped tabs are freed', async () => {
  const urls = [
    await h.open(),
    await h.open(),
    await h.open('http://unreachable.invalid/'),
    h.site.page(`<img src="${h.site.page(hang)}">`),
  ];
  await h.chrome('tabs.create', { url: urls[3], active: false });
  const groupId = await h.chrome('tabs.group', { tabIds: [(await h.tab(urls[0])).id] });
  await h.chrome('tabGroups.update', groupId, { collapsed: true });
  await h.chrome('tabs.group', { tabIds: [(await h.tab(urls[1])).id] });
  for (const url of urls) await expectFreed(h, url);
});

test('hooks keep native behaviour under strict CSP and Trusted Types, and no fake events are fired', async () => {
  const policy = "default-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'";
  const url = h.site.page((_, response) => response.setHeader('content-security-policy', policy).end('<input>'));
  const page = await h.visit(url);
  const observed = await page.evaluate(async () => {
    window.heard = [];
    for (const type of ['beforeunload', 'pagehide', 'freeze', 'securitypolicyviolation'])
      addEventListener(type, () => heard.push(type), true);
    class Call extends RTCPeerConnection {}
    const hooked = [fetch, addEventListener, XMLHttpRequest.prototype.send, navigator.mediaDevices.getUserMedia];
    return {
      shapes: hooked.map((method) => `${method.name}/${method.length}/${/native code/.test(method)}`),
      subclass: new Call() instanceof Call,
      rejection: await fetch('/', { method: 'GET', body: 'x' }).catch((error) => error.name),
    };
  });
  expect(observed).toEqual({
    shapes: ['fetch/1/true', 'addEventListener/2/true', 'send/0/true', 'getUserMedia/0/true'],
    subclass: true,
    rejection: 'TypeError',
  });
  await page.type('input', 'draft');
  await expectKept(h, url, 'unsaved-input');
  expect(await page.evaluate('heard')).toEqual([]);
});
