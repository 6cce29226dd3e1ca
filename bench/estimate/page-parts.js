// What the generated pages are made of.
import { crc32, deflateSync } from 'node:zlib';

export const WORDS =
  'the quick brown fox jumps over a lazy dog while seven wizards box with jolly frogs near quiet rivers ';
const WORD_LIST = WORDS.trim().split(' ');
export const script = (code) => `<script>${code}</script>`;
export const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');
export const lines = (count) =>
  `Array.from({ length: ${count} }, (_, i) => 'const line' + i + ' = "${WORDS}";').join('\\n')`;
export const rows = (count) =>
  `Array.from({ length: ${count} }, (_, i) => ({ a: i, b: 'Name ' + i, c: i * 1.5, d: 'City ' + (i % 97), e: i % 2 > 0 }))`;

export const words = (count, from = 0) => repeat(count, (i) => `${WORD_LIST[(from * 7 + i) % WORD_LIST.length]} `);
export const style = (rules) => `<style>${rules}</style>`;
/** The same markup, put in by a script instead of the parser. */
export const rendered = (html) => `<body>${script(`document.body.innerHTML = ${JSON.stringify(html)}`)}`;
export const tableOf = (count, row) => `<table>${repeat(count, (i) => `<tr>${row(i)}</tr>`)}</table>`;

export const article = (paragraphs) =>
  repeat(paragraphs, (i) => `<h2>Part ${i}</h2><p>${WORDS.repeat(3)}<a href="#${i}">link</a> <em>${WORDS}</em></p>`);
export const table = (count, columns) =>
  `<table>${repeat(count, (i) => `<tr>${repeat(columns, (j) => `<td>${i * j}`)}`)}</table>`;
export const divs = (count) =>
  '<body>' +
  script(
    `for (let i = 0; i < ${count}; i++) document.body.appendChild(document.createElement('div')).append('Item ' + i)`,
  );
export const cards = (count) =>
  `<style>.c{display:inline-flex;flex-direction:column;width:200px;border:1px solid;border-radius:6px;margin:4px}</style>${repeat(count, (i) => `<div class=c><b>Card ${i}</b><span>A few words</span><button>Open</button></div>`)}`;
export const form = (count) =>
  repeat(count, (i) => `<p><label>Field ${i} <input value="${i}"></label><select><option>a<option>b</select>`);
export const svg = (count) =>
  `<svg width=1000 height=700>${repeat(count, (i) => `<circle cx=${(i * 37) % 1000} cy=${(i * 91) % 700} r=3 />`)}</svg>`;
export const buffer = (megabytes) => script(`buffer = new Uint8Array(${megabytes} << 20).fill(1)`);
export const objects = (count) => script(`objects = ${rows(count)}`);
export const wasm = (megabytes, written = megabytes) =>
  script(
    `memory = new WebAssembly.Memory({ initial: ${megabytes * 16} }); new Uint8Array(memory.buffer).fill(1, 0, ${written} << 20)`,
  );
export const canvases = (count, side) =>
  `<body>${script(`for (let i = 0; i < ${count}; i++) {
    const canvas = document.body.appendChild(Object.assign(document.createElement('canvas'), { width: ${side}, height: ${side} }));
    const context = canvas.getContext('2d', { willReadFrequently: i % 2 > 0 });
    context.fillStyle = 'teal'; context.fillRect(0, 0, ${side}, ${side}); context.getImageData(0, 0, 1, 1);
  }`)}`;
export const workers = (count) =>
  script(
    `workers = Array.from({ length: ${count} }, () => new Worker(URL.createObjectURL(new Blob(['setInterval(() => {}, 1e3)']))))`,
  );
export const frames = (count) => repeat(count, () => `<iframe srcdoc="<p>${WORDS}<script>1</script>"></iframe>`);

function png(side, noise) {
  const pixels = Buffer.alloc((side * 3 + 1) * side);
  for (let i = 0; i < pixels.length; i++) if (i % (side * 3 + 1) && i % noise === 0) pixels[i] = Math.random() * 256;
  const chunk = (type, data) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    const framed = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)]);
    framed.writeUInt32BE(data.length);
    framed.writeUInt32BE(crc32(body), body.length + 4);
    return framed;
  };
  const header = Buffer.from([0, 0, side >> 8, side & 255, 0, 0, side >> 8, side & 255, 8, 2, 0, 0, 0]);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(pixels)),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

export function photos(site, count, side, noise) {
  const path = site.file(`/photo-${side}-${noise}.png`, 'image/png', png(side, noise));
  return repeat(count, (i) => `<img width=240 src="${path}?${i}">`);
}
