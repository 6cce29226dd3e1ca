// What Headroom adds to loading 25 four-frame tabs, against the same browser without it.
import { setTimeout as delay } from 'node:timers/promises';
import { Headroom } from '../test/support/headroom.js';
import { browserPids, cpuSeconds, isExtensionProcess, isTabRenderer, privateBytes } from '../test/support/processes.js';
import { until } from '../test/support/until.js';
import { MB, median } from './report.js';

const TABS = 25;
const ARTICLE = `<h1>Heading</h1>${'<p>Some text, <a href="#">a link</a> and <b>more</b>.'.repeat(100)}<input>`;

const KINDS = ['tabs', 'extension', 'browser'];
const kindOf = (pid) => (isTabRenderer(pid) ? 'tabs' : isExtensionProcess(pid) ? 'extension' : 'browser');

async function loadTabs(install) {
  const h = await Headroom.start({ install, settings: {} });
  await delay(3000);
  const before = new Map(browserPids(h.browser).map((pid) => [pid, cpuSeconds(pid)]));
  let loaded = 0;
  const done = new URL(h.site.page((_, response) => response.end(String(++loaded)))).pathname;
  const frame = new URL(h.site.page(`${ARTICLE}<script>document.title = 'Frame'</script>`)).pathname;
  for (let i = 1; i <= TABS; i++) {
    const url = h.site.page(
      `${ARTICLE}${`<iframe src="${frame}"></iframe>`.repeat(3)}<script>onload = () => fetch('${done}')</script>`,
    );
    await h.targets.send('Target.createTarget', { url });
    await until(() => loaded === i);
  }
  // Long enough for Headroom to have inspected every page.
  await delay(5000);
  const pids = browserPids(h.browser);
  const cpuOf = (some) => some.reduce((total, pid) => total + cpuSeconds(pid) - (before.get(pid) ?? 0), 0);
  const result = {
    cpu: cpuOf(pids),
    cpuBy: Object.fromEntries(KINDS.map((kind) => [kind, cpuOf(pids.filter((pid) => kindOf(pid) === kind))])),
    bytes: median(pids.filter((pid) => !before.has(pid) && isTabRenderer(pid)).map(privateBytes)),
  };
  await h.stop();
  return result;
}

export async function pageOverhead(rounds = 7) {
  const runs = [];
  for (let i = 0; i < rounds; i++) {
    // The order alternates, so that a machine that is speeding up or slowing down favours neither.
    const [first, second] = [await loadTabs(i % 2 === 1), await loadTabs(i % 2 === 0)];
    runs.push(i % 2 === 1 ? { with: first, without: second } : { without: first, with: second });
  }
  const ratios = runs.map((run) => run.with.cpu / run.without.cpu);
  const added = (kind) => median(runs.map((run) => run.with.cpuBy[kind] - run.without.cpuBy[kind])).toFixed(2);
  const middle = (pick) => median(runs.map(pick));
  return [
    [
      'Memory added per four-frame tab',
      `${(middle((run) => run.with.bytes - run.without.bytes) / MB).toFixed(2)} MiB (${middle((run) => run.with.bytes / run.without.bytes).toFixed(3)}x)`,
    ],
    [
      'Browser CPU to load 25 such tabs',
      `${median(ratios).toFixed(2)}x (pairs from ${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)})`,
    ],
    [
      'Where that CPU goes',
      `${middle((run) => run.without.cpu).toFixed(1)} s without; added: ${KINDS.map((kind) => `${kind} ${added(kind)} s`).join(', ')}`,
    ],
  ];
}
