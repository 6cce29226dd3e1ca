// Generated pages to fit the estimate on. Each stresses something that the real apps have little of.
import { EDITORS, npmApp } from '../../test/support/npm-apps.js';
import {
  article,
  buffer,
  canvases,
  cards,
  divs,
  form,
  frames,
  lines,
  objects,
  photos,
  rendered,
  repeat,
  rows,
  script,
  style,
  svg,
  table,
  tableOf,
  WORDS,
  wasm,
  words,
  workers,
} from './page-parts.js';

export const fittingPages = (site) => ({
  empty: '',
  'short article': article(10),
  'long article': article(1500),
  'plain text': `<pre style="white-space:pre-wrap">${`${WORDS}\n`.repeat(20_000)}</pre>`,
  '10,000 divs': divs(10_000),
  '50,000 divs': divs(50_000),
  'hidden elements': `<div hidden>${table(8000, 8)}</div>`,
  'small table': table(300, 6),
  'large table': table(5000, 8),
  cards: cards(2500),
  form: form(1500),
  svg: svg(15_000),
  'empty blocks': style('div{height:2px}') + repeat(40_000, () => '<div></div>'),
  'nested blocks': repeat(3000, (i) => `${'<div>'.repeat(8)}${words(3, i)}${'</div>'.repeat(8)}`),
  spans: repeat(800, () => `<p>${repeat(40, (j) => `<span>${words(1, j)}</span>`)}`),
  list: `<ol>${repeat(12_000, (i) => `<li>${words(3, i)}`)}</ol>`,
  'inline links': repeat(800, (i) => `<p>${repeat(15, (j) => `<a href="/to/${i}/${j}">${words(1, j)}</a>and `)}`),
  clipped:
    style('div{overflow:hidden;white-space:nowrap;text-overflow:ellipsis;width:200px}') +
    repeat(12_000, (i) => `<div>${words(3, i)}</div>`),
  links: `<ul>${repeat(12_000, (i) => `<li><a href="/item/${i}">${words(4, i)}</a>`)}</ul>`,
  buttons: repeat(1500, (i) => `<p>${repeat(8, (j) => `<button>Do ${i + j}</button>`)}`),
  checkboxes: repeat(6000, (i) => `<div><label><input type=checkbox> Choice ${i}</label></div>`),
  'text fields': repeat(4000, (i) => `<div><input value="${i}"></div>`),
  menus: repeat(200, () => `<select>${repeat(60, (j) => `<option>Option ${j}`)}</select>`),
  'empty cells': tableOf(5000, () => '<td>'.repeat(8)),
  'wordy table': tableOf(2500, (i) => repeat(3, (j) => `<td>${words(25, i + j)}`)),
  'table of blocks': rendered(tableOf(2500, (i) => repeat(4, (j) => `<td><div><b>${i}</b> ${words(2, j)}</div>`))),
  'huge table': table(14_000, 8),
  'flex rows':
    style('.r{display:flex;gap:8px}.r>*{flex:1}') +
    repeat(6000, (i) => `<div class=r>${repeat(4, (j) => `<div>${words(2, i + j)}</div>`)}</div>`),
  'grid rows': rendered(
    style('.r{display:grid;grid-template-columns:auto 1fr auto}') +
      repeat(5000, (i) => `<div class=r>${repeat(3, (j) => `<span>${words(2, i + j)}</span>`)}</div>`),
  ),
  positioned: repeat(15_000, (i) => `<div style="position:absolute;left:${(i % 20) * 60}px;top:${i}px">${i}</div>`),
  'generated content':
    style('div::before{content:"> "}div::after{content:"";display:block;height:1px}') +
    repeat(12_000, (i) => `<div>Line ${i}</div>`),
  icons: repeat(
    4000,
    (i) => `<div><svg width=16 height=16 viewBox="0 0 9 9"><path d="M1 1L8 ${i % 9}L4 8z"/></svg> Icon ${i}</div>`,
  ),
  'shadow trees': `<body>${script(`for (let i = 0; i < 5000; i++)
    document.body.appendChild(document.createElement('div')).attachShadow({ mode: 'open' }).innerHTML = '<p><b>Item</b> ' + i + '</p><p>More</p>'`)}`,
  buffer: buffer(200),
  'small buffer': buffer(20) + article(30),
  objects: objects(1_000_000),
  'few objects': objects(100_000) + cards(100),
  wasm: wasm(150),
  canvases: canvases(8, 2048),
  'small canvases': canvases(30, 400),
  photos: photos(site, 20, 1500, 7),
  'smooth photos': photos(site, 12, 2500, 997),
  workers: workers(6),
  frames: frames(20),
  mixture: article(200) + buffer(40) + canvases(2, 1200) + workers(1),
  ProseMirror: npmApp(site, EDITORS.ProseMirror.source(lines(800))),
  Lexical: npmApp(site, EDITORS.Lexical.source(lines(200))),
  TinyMCE: npmApp(site, EDITORS.TinyMCE.source(lines(50))),
  Tabulator: npmApp(
    site,
    `import { TabulatorFull } from 'tabulator-tables'; import 'tabulator-tables/dist/css/tabulator.css'; new TabulatorFull(app, { height: 700, autoColumns: true, data: ${rows(20_000)} });`,
  ),
  ECharts: npmApp(
    site,
    `import * as echarts from 'echarts'; echarts.init(app).setOption({ xAxis: {}, yAxis: {}, series: [{ type: 'scatter', data: ${rows(3000)}.map(({ a }) => [a, Math.sin(a)]) }] });`,
  ),
  Cytoscape: npmApp(
    site,
    `import cytoscape from 'cytoscape'; cy = cytoscape({ container: app, elements: ${rows(600)}.flatMap(({ a }) => [{ data: { id: 'n' + a } }, { data: { source: 'n' + a, target: 'n' + (a >> 1) } }]) });`.replace(
      'cy =',
      'window.cy =',
    ),
  ),
  'highlight.js': npmApp(
    site,
    `import hljs from 'highlight.js'; app.innerHTML = '<pre>' + hljs.highlight(${lines(1500)}, { language: 'js' }).value;`,
  ),
  'three.js': npmApp(
    site,
    `import * as T from 'three'; const renderer = new T.WebGLRenderer(); renderer.setSize(1200, 700); app.append(renderer.domElement); const scene = new T.Scene(); scene.add(new T.Mesh(new T.SphereGeometry(1, 200, 200), new T.MeshNormalMaterial())); const camera = new T.PerspectiveCamera(); camera.position.z = 4; renderer.render(scene, camera); window.kept = [renderer, scene];`,
  ),
});
