// Everyday reading, in pages of ours that are built from real libraries. No story has anything to lose.
import { EDITORS } from '../support/npm-apps.js';

export const name = 'reading';
export const origin = 'http://gazette.localhost:8752';

const PROSE =
  '<p>The ferry leaves the north pier at seven, and calls at both islands unless the wind is in the east.</p>';
const ARTICLE = `<h1>Harbour news</h1><p>It is <time id=clock></time></p>
  <details><summary>Timetable</summary>${PROSE}</details>
  <button id=more onclick="this.insertAdjacentHTML('afterend', '${PROSE}')">More</button>
  <a id=jump href="#end">To the end</a>${PROSE.repeat(80)}<h2 id=end>Letters</h2>
  <dialog id=banner><form method=dialog>We use cookies. <button>Agreed</button></form></dialog>`;
const CODE = JSON.stringify('function moor(boat) {\n  return boat.tie();\n}\n'.repeat(40));

const PAGES = {
  '/article': [
    `app.remove(); setInterval(() => { clock.textContent = new Date().toISOString(); }, 200);
    if (location.search) banner.showModal();`,
    ARTICLE,
  ],
  '/table': [
    `import { TabulatorFull } from 'tabulator-tables'; import 'tabulator-tables/dist/css/tabulator.css';
    const data = Array.from({ length: 200 }, (_, i) => ({ boat: ['Tern', 'Skua', 'Gannet'][i % 3] + ' ' + i, metres: (i * 7) % 30 }));
    window.table = new TabulatorFull(app, { data, pagination: true, paginationSize: 8, paginationSizeSelector: [8, 16], height: 400,
      columns: [{ title: 'Boat', field: 'boat', headerFilter: true }, { title: 'Metres', field: 'metres' }] });`,
  ],
  '/chart': [
    `import * as echarts from 'echarts';
    window.chart = echarts.init(app, null, { renderer: location.search ? 'svg' : 'canvas', height: 400 });
    chart.setOption({ legend: { left: 0, top: 0 }, xAxis: { data: ['May', 'June'] }, yAxis: {}, series: [{ name: 'Cod', type: 'bar', data: [3, 5] }] });`,
  ],
  '/network': [
    `import cytoscape from 'cytoscape';
    window.network = cytoscape({ container: app, elements: [{ data: { id: 'pier' } }, { data: { id: 'island' } }] });`,
  ],
  '/monaco': [EDITORS.Monaco.source(CODE).replace('editor.api.js', 'editor.main.js')],
  '/codemirror': [EDITORS['CodeMirror 6'].source(CODE)],
};

export const start = (_, servers) => servers.bundles(origin, PAGES);

async function find(user, path, line, match) {
  await user.go(path);
  await user.click(line, 'tie');
  await user.press('Control+f');
  await user.waitFor(() => /find|search/i.test(document.activeElement.ariaLabel));
  await user.type('boat');
  await user.press('Enter');
  await user.see(match);
  await user.press('Escape');
}

export const keep = {};

export const free = {
  async 'article-scrolled-by-keys'(user) {
    await user.go('/article');
    await user.click('h1');
    for (const key of ['ArrowDown', 'ArrowDown', 'Space', 'PageDown', 'End']) await user.press(key);
    await user.waitFor(() => scrollY > 500);
  },
  async 'article-clicked-idly'(user) {
    await user.go('/article');
    for (let i = 0; i < 6; i++) await user.click('h1');
    await user.type('jkl');
  },
  async 'article-folds-and-anchor'(user) {
    await user.go('/article');
    for (let i = 0; i < 5; i++) await user.click('summary');
    await user.click('#jump');
    await user.copy('#end');
  },
  async 'article-banner-and-more'(user) {
    await user.go('/article?banner');
    await user.click('dialog button');
    await user.click('#more');
    await user.click('#more');
  },
  async 'table-sorted'(user) {
    await user.go('/table');
    for (const title of ['Metres', 'Metres', 'Boat']) await user.click('.tabulator-col-title', title);
    await user.see('.tabulator-row', 'Gannet');
  },
  async 'table-paged'(user) {
    await user.go('/table');
    for (const page of ['2', '3', '4']) await user.click('.tabulator-page', page);
    await user.waitFor(() => table.getPage() === 4);
  },
  async 'table-filtered'(user) {
    await user.go('/table');
    await user.write('.tabulator-header-filter input', 'skua');
    await user.seeNo('.tabulator-row', 'Tern');
  },
  async 'table-page-size'(user) {
    await user.go('/table');
    await user.choose('.tabulator-page-size', '16');
  },
  async 'chart-legend-on-canvas'(user) {
    await user.go('/chart');
    await user.clickAt('canvas', 18, 12);
    await user.waitFor(() => chart.getOption().legend[0].selected.Cod === false);
  },
  async 'chart-legend-in-svg'(user) {
    await user.go('/chart?svg');
    await user.clickAt('svg', 18, 12);
    await user.waitFor(() => chart.getOption().legend[0].selected.Cod === false);
  },
  async 'network-panned'(user) {
    await user.go('/network');
    await user.drag('canvas', '', { right: 80, down: 40 });
  },
  async 'code-read'(user) {
    await user.go('/monaco');
    for (const word of ['moor', 'tie', 'moor', 'tie']) await user.click('.view-line', word);
    for (let i = 0; i < 5; i++) await user.press('ArrowDown');
  },
  'found-in-monaco': (user) => find(user, '/monaco', '.view-line', '.findMatch, .currentFindMatch'),
  'found-in-codemirror': (user) => find(user, '/codemirror', '.cm-line', '.cm-searchMatch'),
};
