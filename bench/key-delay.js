// How long a key takes, from being sent to the page having handled it, with no extension, the baseline and Headroom.
import { setTimeout as delay } from 'node:timers/promises';
import { INSTALLS, startBrowser } from './browsers.js';
import { median } from './report.js';

const TURNS = 5;
const KEYS = 'the orchard lies on a slope. ';
/** About 100 words a minute. */
const BETWEEN_KEYS_MS = 120;

const ROWS = '<p>Some text, <a href="#">a link</a>, <b>more</b> and <button>a <i>button</i></button>.'.repeat(10_000);
const FIELD = '<textarea id=t></textarea>';
const onEachKey = (code) => `${FIELD}<script>const state = 'x'.repeat(5e6); t.oninput = () => { ${code} };</script>`;
const DATABASE = `<script>const opening = indexedDB.open('d'); opening.onupgradeneeded = () => opening.result.createObjectStore('s');</script>`;
const PAGES = {
  '50,000 elements': FIELD + ROWS,
  '50,000 elements in the editor': `<div id=t contenteditable>${ROWS}</div>`,
  '50 requests a second': `${FIELD}<script>setInterval(() => fetch('/ok', { method: 'POST', body: 'event' }), 20)</script>`,
  '5 MB posted at each key': onEachKey("fetch('/ok', { method: 'POST', body: state + t.value })"),
  '5 MB put in IndexedDB at each key':
    DATABASE + onEachKey("opening.result.transaction('s', 'readwrite').objectStore('s').put(state + t.value, 1)"),
  '5 MB put in localStorage at each key': onEachKey('localStorage.state = state + t.value'),
};

/** The page is loaded for each turn and then closed, so that it costs the other browsers nothing. */
async function typeIn(h, html) {
  const page = await h.visit(h.site.page(html));
  await page.mouse.click(30, 20);
  await delay(1000);
  const times = [];
  for (const key of KEYS) {
    const start = performance.now();
    await page.keyboard.down(key);
    times.push(performance.now() - start);
    await page.keyboard.up(key);
    await delay(BETWEEN_KEYS_MS);
  }
  await page.close();
  return times;
}

export async function keyDelay() {
  const browsers = [await startBrowser(), await startBrowser(INSTALLS.baseline), await startBrowser(INSTALLS.headroom)];
  const rows = [];
  try {
    for (const [name, html] of Object.entries(PAGES)) {
      const times = browsers.map(() => []);
      for (let turn = 0; turn < Number(process.env.ROUNDS ?? TURNS); turn++)
        for (const [index, h] of browsers.entries()) times[index].push(...(await typeIn(h, html)));
      const [bare, baseline, extended] = times.map((each) => median(each).toFixed(1));
      rows.push([
        `Median delay per key, ${name}`,
        `${extended} ms (${bare} ms with no extension, baseline ${baseline} ms)`,
      ]);
    }
  } finally {
    for (const h of browsers) await h.stop();
  }
  return rows;
}
