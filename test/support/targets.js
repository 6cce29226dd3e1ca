import { until } from './until.js';

/**
 * Attaching DevTools to a discarded tab loads it again, while the browser goes on calling it discarded. So puppeteer
 * is stopped from attaching to every tab, and tests attach to the ones they drive.
 */
export class Targets {
  static async of(browser) {
    const targets = new Targets();
    targets.browser = browser;
    targets.connection = (await browser.target().createCDPSession()).connection();
    await targets.send('Target.setAutoAttach', { autoAttach: false, waitForDebuggerOnStart: false, flatten: true });
    return targets;
  }

  send(method, params) {
    return this.connection.send(method, params);
  }

  async list(type) {
    return (await this.send('Target.getTargets', { filter: [{ type }] })).targetInfos;
  }

  /** A puppeteer page for the tab or popup at this address. */
  async attach(url) {
    const attached = () => this.browser.targets().find((target) => target.type() === 'page' && target.url() === url);
    if (!attached()) {
      const { targetId } = await until(async () => (await this.list('tab')).find((info) => info.url === url));
      await this.send('Target.attachToTarget', { targetId, flatten: true });
    }
    return (await until(attached)).asPage();
  }

  /** A new foreground tab. */
  async newPage() {
    const url = `about:blank#${crypto.randomUUID()}`;
    await this.send('Target.createTarget', { url });
    return this.attach(url);
  }

  /** A bare DevTools session. */
  async sessionAt(url, type = 'page') {
    return this.connection.createSession((await this.list(type)).find((info) => info.url === url));
  }

  /** Runs an expression in a page at this address, without a user gesture, and lets go again. */
  async evaluate(url, expression, type = 'page', timeout = 30_000) {
    const session = await this.sessionAt(url, type);
    try {
      const params = { expression, returnByValue: true, awaitPromise: true };
      return (await session.send('Runtime.evaluate', params, { timeout })).result.value;
    } finally {
      await session.detach().catch(() => undefined);
    }
  }
}
