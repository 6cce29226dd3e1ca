// Generated pages that are only judged, never fitted to. Each mixes things as a real page would.
import { EDITORS, npmApp } from '../../test/support/npm-apps.js';
import {
  article,
  buffer,
  canvases,
  lines,
  objects,
  rendered,
  repeat,
  script,
  style,
  tableOf,
  wasm,
  words,
} from './page-parts.js';

const actions = (count) =>
  tableOf(count, (i) => `<td>Row ${i}</td><td><a href="/row/${i}">Open ${i}</a></td><td><button>Edit</button></td>`);

const feed = (count) =>
  style(
    'article{display:flex;gap:8px;position:relative;border:1px solid #ccc}footer{display:flex;gap:4px}i{width:32px;height:32px;border-radius:50%;background:teal}',
  ) +
  repeat(
    count,
    (i) => `<article><i></i><div>
      <header><a href="/user/${i}">User ${i}</a> <time>${i} min</time></header>
      <p>${words(30, i)}</p>
      <footer>${repeat(3, (j) => `<button><svg width=12 height=12><path d="M1 1L9 5L1 9z"/></svg>${i + j}</button>`)}</footer>
    </div></article>`,
  );

const diff = (count) =>
  style('td{font-family:monospace;white-space:pre}.k{color:purple}') +
  tableOf(count, (i) => `<td>${i}<td>${i + 3}<td>${repeat(4, (j) => `<span class=k>${words(1, i + j)}</span>= `)}`);

const reference = (count) =>
  repeat(
    count,
    (i) => `<section><h3 id=s${i}>Section ${i}</h3>
      <p>${words(40, i)}<code>call(${i})</code> ${words(20)}<a href="#s${i}">see</a></p>
      <dl>${repeat(2, (j) => `<dt>name${j}<dd>${words(10, j)}`)}</dl><pre>let a = ${i};\nrun(a);</pre></section>`,
  );

const thread = (depth) =>
  `<div style="margin-left:8px"><small><a href=#>user</a> ${depth} hours ago</small><p>${words(22, depth)}</p>${depth ? thread(depth - 1).repeat(2) : ''}</div>`;

const shop = (count) =>
  style('main{display:grid;grid-template-columns:repeat(4,1fr)}s::before{content:"was "}') +
  `<main>${repeat(count, (i) => `<div><h4><a href="/p/${i}">${words(4, i)}</a></h4><p>${i}.99 <s>${i + 5}</s></p><input type=number value=1><button>Add</button></div>`)}</main>`;

const inbox = (count) =>
  style('li{display:flex}li>span{overflow:hidden;white-space:nowrap;flex:1}') +
  `<ul>${repeat(count, (i) => `<li><input type=checkbox><span>Sender ${i}</span><span><b>${words(3, i)}</b>${words(9, i)}</span><time>12:00</time>`)}</ul>`;

const inOneShadowTree = (html) =>
  `<nav>${repeat(60, (i) => `<a href="#${i}">${i}</a>`)}</nav><div id=host></div>${script(`host.attachShadow({ mode: 'open' }).innerHTML = ${JSON.stringify(html)}`)}`;

export const unseenPages = (site) => ({
  'table with links and buttons, 4,000 rows': actions(4000),
  'table with links and buttons, 20,000 rows': actions(20_000),
  'feed, 300 posts': feed(300),
  'feed, 6,000 posts': rendered(feed(6000)),
  'diff, 12,000 lines': diff(12_000),
  'reference, 500 sections': reference(500),
  'reference, 8,000 sections': reference(8000),
  'comment thread': thread(11),
  shop: shop(2500),
  inbox: rendered(inbox(4000)),
  spreadsheet: tableOf(500, (i) => `<th>${i}${repeat(10, (j) => `<td><input size=6 value=${i * j}>`)}`),
  log: `<pre>${repeat(40_000, (i) => `<span style="color:gray">${i}</span> ${words(8, i)}\n`)}</pre>`,
  'app in a shadow tree': inOneShadowTree(feed(1500)),
  'data explorer': objects(3_000_000) + actions(1000),
  'image editor': buffer(250) + canvases(4, 3000) + inbox(50),
  'WebAssembly game': wasm(600, 350) + canvases(1, 1500) + article(5),
  Monaco: npmApp(site, EDITORS.Monaco.source(lines(20_000))),
  'React list': npmApp(
    site,
    `import { createElement as h } from 'react'; import { createRoot } from 'react-dom/client';
    const Task = ({ i }) => h('li', null, h('input', { type: 'checkbox' }), h('a', { href: '#' + i }, 'Task ', i), h('button', { onClick() {} }, 'Delete'));
    createRoot(app).render(h('ul', null, Array.from({ length: 6000 }, (_, i) => h(Task, { i, key: i }))));`,
  ),
});
