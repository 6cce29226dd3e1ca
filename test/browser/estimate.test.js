import { expect, test } from 'vitest';
import { repeat, tableOf } from '../../bench/estimate/page-parts.js';
import { useHeadroom } from '../support/fixture.js';
import { onLinux, privateBytes, rendererPid } from '../support/processes.js';

let h;
useHeadroom({ build: 'stable' }, (started) => {
  h = started;
});

const near = (count) => expect.toSatisfy((value) => Math.abs(value / count - 1) < 0.15);

async function expectSample(html, counts) {
  const url = await h.open(h.site.page(html));
  const sample = async () => {
    const { id } = await h.row(url);
    const records = await h.chrome('storage.session.get', id);
    return Object.values(records[id]?.data.frames ?? {})[0]?.sample;
  };
  await expect.poll(sample).toMatchObject(counts);
}

test('boxes that hold text are told from those that do not, in a repeating structure', () =>
  expectSample(
    tableOf(4000, (i) => `<td>${i}<td><a href=#>Open</a><td>`),
    { boxes: near(20_000), textBlocks: near(8000), textRuns: near(8000), links: 4000 },
  ));

test('an app in one shadow tree is counted once, with its text and controls', () =>
  expectSample(
    `<nav>${repeat(200, () => '<b></b>')}</nav><div><template shadowrootmode=open>${repeat(3000, () => '<p>0123456789<input></p>')}</template></div>`,
    { elements: 6202, controls: 3000, textLength: near(30_000), shadowRoots: 1 },
  ));

test('shadow trees within shadow trees are counted from a few of them', () => {
  const host = (inner) => `<div><template shadowrootmode=open>${inner}</template></div>`;
  return expectSample(host(host('<p>Text').repeat(30)).repeat(300), {
    elements: near(18_300),
    shadowRoots: near(9300),
  });
});

test.runIf(onLinux)(
  'the estimate follows a large page down when Chrome gives back its working memory',
  { tags: 'slow' },
  async () => {
    const html = tableOf(6000, (i) => `<td>${i}<td>Name ${i}<td><b>Some</b> words<td>More`);
    const url = await h.open(h.site.page(html), { active: true });
    const pid = rendererPid(h.browser, await h.mainProcessId(url));
    const error = async () => Math.abs((await h.row(url)).memoryBytes / privateBytes(pid) - 1);
    await expect.poll(error).toBeLessThan(0.3);
    const loaded = { actual: privateBytes(pid), estimate: (await h.row(url)).memoryBytes };

    await h.hideTabs();
    await expect.poll(() => privateBytes(pid), { timeout: 70_000 }).toBeLessThan(0.8 * loaded.actual);
    await expect.poll(async () => (await h.row(url)).memoryBytes).toBeLessThan(0.8 * loaded.estimate);
    await expect.poll(error).toBeLessThan(0.3);
  },
);
