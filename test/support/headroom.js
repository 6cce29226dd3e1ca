import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { storeFiles } from '../../scripts/store-zip.js';
import { launchBrowser } from './browser.js';
import { clickCorner } from './input.js';
import { startSite } from './site.js';
import { Targets } from './targets.js';
import { until } from './until.js';

/** `stable` is the store package, and `full` is dist/. `unmeasured` is dist/ as stable Chrome runs it. */
export const BUILDS = ['stable', 'full'];

/** Nothing is discarded until a test asks for it. */
const QUIET = {
  discardAfterMinutes: 0,
  adaptive: false,
  keepFreeMB: 0,
  tabBudgetMB: 0,
  protectRecentMinutes: 0,
};

function copyBuild(build, folder) {
  if (build === 'full') return cpSync('dist', folder, { recursive: true });
  if (build === 'unmeasured') {
    copyBuild('full', folder);
    const manifest = JSON.parse(readFileSync('dist/manifest.json', 'utf8'));
    manifest.permissions = manifest.permissions.filter((name) => name !== 'processes');
    return writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest));
  }
  for (const [path, bytes] of Object.entries(storeFiles())) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
}

/** A real browser with the production build, driven from an extension page as a user's script would. */
export class Headroom {
  static async start({ build = 'stable', install = true, settings = QUIET, morePermissions = [], ...launch } = {}) {
    const headroom = new Headroom();
    headroom.folder = mkdtempSync(join(tmpdir(), 'headroom-'));
    headroom.extension = join(headroom.folder, 'extension');
    headroom.launchOptions = { userDataDir: join(headroom.folder, 'profile'), ...launch };
    copyBuild(build, headroom.extension);
    // For a test that does what only the user can, such as reopening a tab.
    headroom.#editManifest(({ permissions }) => ({ permissions: [...permissions, ...morePermissions] }));
    headroom.site = await startSite();
    await headroom.launch();
    if (install) await headroom.install(settings);
    return headroom;
  }

  async launch() {
    this.browser = await launchBrowser(this.launchOptions);
    this.targets = await Targets.of(this.browser);
  }

  async install(settings = QUIET) {
    this.id = await this.browser.installExtension(this.extension);
    const welcome = await until(async () =>
      (await this.targets.list('page')).find(({ url }) => url.endsWith('welcome.html')),
    );
    await this.openControl();
    await this.targets.send('Target.closeTarget', { targetId: welcome.targetId });
    await this.set(settings);
  }

  #editManifest(changesTo) {
    const path = join(this.extension, 'manifest.json');
    const manifest = JSON.parse(readFileSync(path, 'utf8'));
    writeFileSync(path, JSON.stringify({ ...manifest, ...changesTo(manifest) }));
  }

  /** Installs the build over itself under a higher version, as an update does. */
  async update() {
    this.#editManifest(({ version }) => ({ version: `${Number.parseInt(version, 10) + 1}.0` }));
    await this.browser.installExtension(this.extension);
    await this.openControl();
  }

  /** Any file of the extension gives the APIs; this one runs none of Headroom's views. */
  async openControl() {
    this.control = await this.targets.newPage();
    await this.control.goto(this.url('manifest.json'));
    this.controlTab = await this.chrome('tabs.getCurrent');
  }

  async stop() {
    await this.browser.close();
    this.site.close();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Writes a file that goes when the browser does, and returns its path. */
  file(name, content) {
    writeFileSync(join(this.folder, name), content);
    return join(this.folder, name);
  }

  url(path) {
    return `chrome-extension://${this.id}/${path}`;
  }

  /** Calls an extension API, such as `tabs.query`. */
  chrome(path, ...args) {
    return this.control.evaluate(
      (names, args) =>
        names
          .slice(0, -1)
          .reduce((api, name) => api[name], chrome)
          [names.at(-1)](...args),
      path.split('.'),
      args,
    );
  }

  send(name, ...args) {
    const [service, method] = name.split('.');
    return this.chrome('runtime.sendMessage', { service, method, args });
  }

  async call(name, ...args) {
    const reply = await this.send(name, ...args);
    if (!reply.ok) throw new Error(`${name}: ${reply.error.message}`);
    return reply.value;
  }

  set(patch) {
    return this.call('settings.update', patch);
  }

  /** The browser's view of a tab. Tests know tabs by address, since a discard changes the id. */
  async tab(url) {
    return (await this.chrome('tabs.query', {})).find(
      (tab) =>
        (tab.url || tab.pendingUrl).startsWith(url) && !/^\d/.test((tab.url || tab.pendingUrl).slice(url.length)),
    );
  }

  /** Headroom's view of it. */
  async row(url) {
    // A discard in between changes the id.
    return until(async () => {
      const { id } = await this.tab(url);
      return (await this.call('tabs.list')).find((row) => row.tabId === id);
    });
  }

  /** A page that has been busy filling memory may miss the first question about its size. */
  weighed(url, megabytes) {
    return until(async () => (await this.row(url)).memoryBytes > megabytes * 2 ** 20);
  }

  async reasons(url) {
    return (await this.row(url)).keptBecause;
  }

  async isDiscarded(url) {
    return (await this.tab(url)).discarded;
  }

  discarded(url) {
    return until(() => this.isDiscarded(url));
  }

  loaded(url) {
    return until(async () => {
      const tab = await this.tab(url);
      return tab?.status === 'complete' && tab;
    });
  }

  /** Opens a background tab and waits for it to load. */
  async open(url = this.site.page(), options = {}) {
    await this.chrome('tabs.create', { url, active: false, windowId: this.controlTab.windowId, ...options });
    await this.loaded(url);
    return url;
  }

  /** Opens a foreground tab that takes real input. */
  async visit(url) {
    const page = await this.targets.newPage();
    await page.goto(url);
    return page;
  }

  /** Opens a tab, types a draft into it, and hides it again. */
  async openDraft(url = this.site.page('<textarea></textarea>')) {
    const page = await this.visit(url);
    await clickCorner(page);
    await page.keyboard.type('draft');
    await this.hideTabs();
    return { url, page };
  }

  /** Freezes a hidden tab as Chrome would. */
  async freeze(url) {
    const session = await (await this.targets.attach(url)).createCDPSession();
    await session.send('Page.setWebLifecycleState', { state: 'frozen' });
    await until(async () => (await this.tab(url)).frozen);
  }

  async activate(url) {
    await this.chrome('tabs.update', (await this.tab(url)).id, { active: true });
  }

  hideTabs() {
    return this.chrome('tabs.update', this.controlTab.id, { active: true });
  }

  async mainProcessId(url) {
    return (await this.chrome('webNavigation.getAllFrames', { tabId: (await this.tab(url)).id }))[0].processId;
  }

  /** Runs the timer until it has taken a fresh idle tab. By then it has judged every tab opened earlier. */
  async runTimer() {
    await this.set({ discardAfterMinutes: 0 });
    const canary = await this.open();
    await this.set({ discardAfterMinutes: 0.002 });
    await this.discarded(canary);
    await this.set({ discardAfterMinutes: 0 });
  }

  async workerId() {
    return (await this.chrome('runtime.getContexts', { contextTypes: ['BACKGROUND'] }))[0]?.contextId;
  }

  async stopWorker() {
    const running = await this.workerId();
    if (!running) return;
    const session = await this.control.createCDPSession();
    await session.send('ServiceWorker.enable');
    await until(async () => {
      await session.send('ServiceWorker.stopAllWorkers');
      return (await this.workerId()) !== running;
    });
    await session.detach();
  }

  /** Opens one of Headroom's own pages in a foreground tab. */
  async view(name) {
    const page = await this.visit(this.url(`pages/${name}`));
    await page.waitForSelector('main:not(.empty)');
    return page;
  }

  /** Runs an expression in the worker. */
  async inWorker(expression) {
    await this.call('settings.get');
    return this.targets.evaluate(this.url('service-worker.js'), expression, 'service_worker');
  }

  /** Opens the real toolbar popup. */
  async openPopup() {
    await until(() =>
      this.chrome('action.openPopup').then(
        () => true,
        () => false,
      ),
    );
    const popup = await this.targets.attach(this.url('pages/popup.html'));
    await popup.waitForFunction(() => performance.getEntriesByName('graph-drawn').length > 0, { polling: 20 });
    return popup;
  }

  /** Closes every tab but the control page. */
  async reset(settings = QUIET) {
    await this.set(settings);
    const others = (await this.chrome('tabs.query', {})).filter((tab) => tab.id !== this.controlTab.id);
    // Discarding first gets past any leave-page warning.
    for (const { id } of others) {
      const discarded = await this.chrome('tabs.discard', id).catch(() => undefined);
      await this.chrome('tabs.remove', discarded?.id ?? id).catch(() => undefined);
    }
  }
}
