// The agent is a guest: it keeps nothing of a page alive, and costs no more the longer the page is used.
import { expect, test } from 'vitest';
import { useHeadroom } from '../support/fixture.js';
import { until } from '../support/until.js';

let h;
useHeadroom({ build: 'unmeasured' }, (started) => {
  h = started;
});

const at = (column, size = 'width:90px;height:40px') => `style="position:fixed;left:${100 * column}px;top:0;${size}"`;
const VIEW = `<section><button id=next ${at(0)}>Next</button><textarea ${at(1)}></textarea>
  <div contenteditable ${at(2)}></div><input type=checkbox ${at(3)}><svg ${at(4, 'width:100px;height:100px')}><rect width=9 height=9 /></svg>
  <form method=post><input ${at(5)}><button ${at(6)}>Send</button></form>
  <div style="margin-top:110px;height:99px;overflow:auto">${'<p><b>row</b> text</p>'.repeat(300)}</div></section>`;
/** Each view has every kind of thing that the agent follows, and the page keeps none of it. */
const APP = `<main id=v></main><script>
  const save = (method) => fetch('/ok', { method, body: 'x' }).then((reply) => reply.text());
  const show = () => { v.innerHTML = ${JSON.stringify(VIEW)}; };
  v.onclick = ({ target }) => target.id === 'next' && show();
  v.oninput = () => save('PUT');
  v.onpointerup = ({ target }) => target.closest('svg')?.firstChild.setAttribute('x', Math.random());
  v.onsubmit = ({ target }) => { save('POST').then(() => target.reset()); return false; };
  show();
</script>`;

/** Ten actions, which end in a new view. */
async function useView({ mouse, keyboard }) {
  const press = (column) => mouse.click(100 * column + 20, 20);
  for (const column of [1, 2, 5]) {
    await press(column);
    if (column !== 2) await keyboard.type('tide');
  }
  await press(6);
  await press(3);
  await mouse.move(420, 20);
  await mouse.down();
  await mouse.move(470, 70);
  await mouse.up();
  await mouse.move(200, 150);
  await mouse.wheel({ deltaY: 100 });
  await press(0);
}

async function meterOf(page) {
  const session = await page.createCDPSession();
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const read = async () =>
    Object.fromEntries((await session.send('Performance.getMetrics')).metrics.map(({ name, value }) => [name, value]));
  return {
    read,
    async collected() {
      await session.send('HeapProfiler.collectGarbage');
      return read();
    },
  };
}

test('a page that leaks nothing stays level through 500 actions', { tags: 'slow', timeout: 300_000 }, async () => {
  const url = h.site.page(APP);
  const page = await h.visit(url);
  const meter = await meterOf(page);
  const { Nodes: oneView } = await meter.collected();

  async function useViews(count) {
    const costs = [];
    for (let i = 0; i < count; i++) {
      const { TaskDuration: before } = await meter.read();
      await useView(page);
      costs.push((await meter.read()).TaskDuration - before);
    }
    // The last gesture is let go when its time for an answer is over.
    await until(async () => (await meter.collected()).Nodes < oneView * 1.1);
    return { cost: Math.min(...costs), heap: (await meter.collected()).JSHeapUsedSize };
  }
  // The first views compile the agent's code, and fill its bounded lists.
  await useViews(15);
  const early = await useViews(10);
  await useViews(15);
  const late = await useViews(10);
  expect(late.heap - early.heap).toBeLessThan(2 ** 19);
  // This is the CPU time of the page's thread in the cheapest view, which other work on the machine does not add to.
  expect(late.cost).toBeLessThan(early.cost * 2);

  let isDone = false;
  const investigation = h.call('profiles.investigate', (await h.tab(url)).id, { seconds: 10 }).finally(() => {
    isDone = true;
  });
  while (!isDone) await useView(page);
  expect((await investigation).growing).toEqual([]);
});

test('a press beside many frames, or in one, gives the others no context', async () => {
  const frames = '<iframe width=120 height=60 srcdoc="<p>x"></iframe>'.repeat(100);
  const page = await h.visit(
    h.site.page(`<button ${at(0)} onclick="this.textContent++">0</button><p style="height:50px">${frames}`),
  );
  const session = await page.createCDPSession();
  const framesReached = new Set();
  session.on(
    'Runtime.executionContextCreated',
    ({ context }) => context.origin.startsWith('chrome-extension') && framesReached.add(context.auxData.frameId),
  );
  await session.send('Runtime.enable');
  await page.mouse.click(20, 20);
  await page.click('iframe:nth-of-type(12)');
  await until(() => framesReached.size > 5);
  expect(framesReached.size).toBeLessThan(12);
});
