// The pictures of one leak being found: a page of orders that gets heavier each time that its list is redrawn.
import { Headroom } from '../test/support/headroom.js';
import { saveSnapshot } from '../test/support/heap-snapshots.js';
import { chooseFile, press, shows } from '../test/support/views.js';

const ORDERS = `class Order { constructor(id) { this.id = id; this.lines = new Array(60).fill(id); } }
function redraw() {
  const orders = Array.from({ length: 200 }, (_, id) => new Order(id));
  const list = Object.assign(document.createElement('ul'), { className: 'orders' });
  list.append(...orders.slice(0, 50).map(({ id }) => Object.assign(document.createElement('li'), { textContent: id })));
  addEventListener('resize', function fitList() { list.hidden = orders.length > innerHeight; });
  document.querySelector('main').replaceChildren(list);
}
setInterval(redraw, 500);`;

/** `shoot` saves a view under a name, and closes it. */
export async function shootLeak(shoot, language) {
  const h = await Headroom.start({ build: 'unmeasured', language });
  const said = (key) => h.chrome('i18n.getMessage', key);
  const script = h.site.file('/orders.js', 'text/javascript', ORDERS);
  const app = await h.visit(
    h.site.page(`<title>Orders</title><main></main><script src="${script}"></script>`, { host: 'shop' }),
  );
  const session = await app.createCDPSession();
  const before = await saveSnapshot(session, h.file('before.heapsnapshot', ''));

  const investigation = await h.view('dashboard.html#investigate');
  await investigation.setViewport({ width: 1280, height: 620 });
  await press(investigation, await said('investigate_start'));
  await shows(investigation, 'ul.orders', '.growing');
  await shoot(investigation, 'investigate');
  await h.call('profiles.stopInvestigating');
  const after = await saveSnapshot(session, h.file('after.heapsnapshot', ''));

  const comparison = await h.view('dashboard.html#profiler');
  await chooseFile(comparison, before);
  await comparison.waitForSelector('.report[aria-label="before.heapsnapshot"]');
  await chooseFile(comparison, after);
  const base = await comparison.waitForSelector('.report[aria-label="after.heapsnapshot"] option::-p-text(before)');
  await (await base.evaluateHandle((option) => option.parentElement)).select(await base.evaluate(({ value }) => value));
  await press(comparison, 'Order');
  await comparison.waitForSelector('.retaining-path ol');
  await shoot(comparison, 'snapshot');

  const flame = await h.view('dashboard.html#profiler');
  await flame.setViewport({ width: 1280, height: 660 });
  await chooseFile(flame, after);
  await press(flame, await said('report_flame'));
  await shoot(flame, 'flame');
  await h.stop();
}
