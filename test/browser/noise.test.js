import { expect, test } from 'vitest';
import { Headroom } from '../support/headroom.js';
import { until } from '../support/until.js';
import { expectKept } from '../support/verdicts.js';

const RESTLESS = `<body><script>let n = 0; setInterval(() => {
  document.title = ++n;
  history.replaceState(null, '', '#' + n);
  document.body.replaceChildren(Object.assign(document.createElement('iframe'), { srcdoc: n }));
}, 250)</script>`;

test('a page that changes its title and frames without end does not keep the worker awake', {
  timeout: 240_000,
}, async ({ onTestFinished }) => {
  const h = await Headroom.start();
  onTestFinished(() => h.stop());
  const result = h.site.page();
  const form = await h.visit(h.site.page(`<form method=post action="${result}"><button>Go</button></form>`));
  await h.open(h.site.page(RESTLESS));
  await until(async () => !(await h.workerId()), 180_000);

  // Nothing that matters is missed while it is not listening.
  expect((await h.chrome('storage.session.get', 'pulse')).pulse.data.gateClosed).toBe(true);
  await Promise.all([form.waitForNavigation(), form.click('button')]);
  await expectKept(h, result, 'post-result');
});
