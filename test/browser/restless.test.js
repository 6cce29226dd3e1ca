import { expect, onTestFinished, test } from 'vitest';
import { Headroom } from '../support/headroom.js';
import { until } from '../support/until.js';
import { expectKept } from '../support/verdicts.js';

const RESTLESS = `<body><script>let n = 0; setInterval(() => {
  document.title = ++n;
  history.replaceState(null, '', '#' + n);
  document.body.replaceChildren(Object.assign(document.createElement('iframe'), { srcdoc: n }));
}, 250)</script>`;

test('pages that change, refresh or poll without end do not keep the worker awake', {
  tags: 'slow',
  timeout: 240_000,
}, async () => {
  const h = await Headroom.start();
  onTestFinished(() => h.stop());
  const result = h.site.page();
  const answering =
    "onactivate = () => clients.claim(); onfetch = (event) => event.request.method === 'POST' && event.respondWith(new Response('Thanks'))";
  const offlineForm = await h.visit(
    h.site.page(
      `<form method=post action="/answered?1"></form><script>navigator.serviceWorker.register('${h.site.file('/sw.js', 'text/javascript', answering)}')</script>`,
    ),
  );
  await offlineForm.waitForFunction('navigator.serviceWorker.controller', { polling: 50 });
  const form = await h.visit(h.site.page(`<form method=post action="${result}"><button>Go</button></form>`));
  await h.open(h.site.page('<meta http-equiv=refresh content=5><p>Scores'));
  await h.open(h.site.page(`<script>setInterval(() => fetch('/ok'), 3000)</script>`));
  await h.open(h.site.page(RESTLESS));
  await until(async () => !(await h.workerId()), 200_000);

  // Nothing that matters is missed while it is not listening.
  expect((await h.chrome('storage.session.get', 'pulse')).pulse.data.gateClosed).toBe(true);
  await Promise.all([offlineForm.waitForNavigation(), offlineForm.evaluate('document.forms[0].submit()')]);
  await Promise.all([form.waitForNavigation(), form.click('button')]);
  await expectKept(h, result, 'post-result');
  await expectKept(h, offlineForm.url(), 'post-result');
});
