import { statSync } from 'node:fs';
import { launchBrowser } from '../../test/support/browser.js';
import { saveSnapshot } from '../../test/support/heap-snapshots.js';
import { npmApp } from '../../test/support/npm-apps.js';
import { startSite } from '../../test/support/site.js';
import { MB } from '../report.js';

/** Each panel is a Tabulator table, a CodeMirror editor and a React list. Every other one is removed but still held. */
const APP = `
  import { basicSetup, EditorView } from 'codemirror';
  import { createElement as h } from 'react'; import { flushSync } from 'react-dom';
  import { createRoot } from 'react-dom/client'; import { TabulatorFull } from 'tabulator-tables';
  const panels = [];
  async function addPanel() {
    const panel = app.appendChild(document.createElement('div'));
    const part = () => panel.appendChild(document.createElement('div'));
    const data = Array.from({ length: 1000 }, (_, id) => ({ id, name: 'Order ' + panels.length + '/' + id, price: id / 7 }));
    const table = new TabulatorFull(part(), { data, height: 200, rowHeight: 24, autoColumns: true });
    await new Promise((resolve) => table.on('tableBuilt', resolve));
    const editor = new EditorView({ doc: JSON.stringify(data, null, 1), extensions: basicSetup, parent: part() });
    const list = createRoot(part());
    flushSync(() => list.render(data.slice(0, 200).map(({ id, name }) => h('p', { key: id, onClick() {} }, name))));
    if (panels.push({ panel, table, editor, list }) % 2) panel.remove();
    else panel.hidden = true;
  }
  window.growTo = async (count) => { while (panels.length < count) await addPanel(); };`;

/** Grows one page until its snapshot is about each of `targets`, a list of `{ megabytes, path }`, smallest first. */
export async function recordSnapshots(targets) {
  const [site, browser] = [await startSite(), await launchBrowser()];
  try {
    const page = await browser.newPage();
    await page.goto(site.page(npmApp(site, APP)));
    const session = await page.createCDPSession();
    async function sizeWith(panels, path) {
      await page.evaluate((count) => window.growTo(count), panels);
      return { panels, megabytes: statSync(await saveSnapshot(session, path)).size / MB };
    }
    const first = await sizeWith(2, targets[0].path);
    let last = await sizeWith(6, targets[0].path);
    for (const { megabytes, path } of targets) {
      do {
        const perPanel = (last.megabytes - first.megabytes) / (last.panels - first.panels);
        last = await sizeWith(last.panels + Math.max(1, Math.ceil((megabytes - last.megabytes) / perPanel)), path);
      } while (last.megabytes < 0.98 * megabytes);
    }
  } finally {
    await browser.close();
    site.close();
  }
}
