import { setTimeout as delay } from 'node:timers/promises';
import { until } from '../support/until.js';
import { locate } from './in-page.js';

let visitors = 0;

/** A person at one tab. Every action is trusted input; scripts only look, and scroll things into view. */
export class User {
  /** Opens a foreground tab. */
  static async at(headroom, origin) {
    const user = new User();
    user.headroom = headroom;
    user.origin = origin;
    user.page = await headroom.targets.newPage();
    user.session = await user.page.createCDPSession();
    user.target = (await headroom.targets.list('tab')).find(({ url }) => url === user.page.url());
    user.tabId = (await headroom.tab(user.page.url())).id;
    user.page.on('dialog', (dialog) => dialog.accept().catch(() => undefined));
    return user;
  }

  /** Opens a discarded tab again, only to look at it. */
  static async backAt(headroom, origin, tabId) {
    const { url } = await headroom.chrome('tabs.update', tabId, { active: true });
    await until(async () => (await headroom.chrome('tabs.get', tabId)).status === 'complete');
    return Object.assign(new User(), { headroom, origin, tabId, session: await headroom.targets.sessionAt(url) });
  }

  /** Switches to another tab. DevTools lets go first, since it would load a discarded tab again. */
  async leave() {
    await this.session.detach();
    await this.headroom.targets.send('Target.detachFromTarget', { targetId: this.target.targetId });
    await this.headroom.hideTabs();
  }

  /** Moves to a new subdomain, where nobody is logged in and the app speaks this language. */
  startAfresh(language = 'en') {
    this.origin = this.origin.replace('//', `//${language}-${++visitors}.`);
  }

  /** Puppeteer's `evaluate` counts as a user gesture, which the page and Headroom could notice. This does not. */
  async read(fn, ...args) {
    const expression = `(${fn})(...${JSON.stringify(args)})`;
    const { result, exceptionDetails } = await this.session.send(
      'Runtime.evaluate',
      { expression, returnByValue: true },
      { timeout: 10_000 },
    );
    if (exceptionDetails) throw new Error(result.description);
    return result.value;
  }

  /** Retries through errors, since a page cannot be read while it navigates. */
  async #wait(what, condition) {
    let lastError;
    const attempt = () =>
      condition().catch((error) => {
        lastError = error;
      });
    return until(attempt).catch(() => {
      throw new Error(`Timed out waiting for ${what}${lastError ? ` (${lastError.message})` : ''}`);
    });
  }

  /** Waits until a function is true in the page. */
  waitFor(fn, ...args) {
    return this.#wait(fn, () => this.read(fn, ...args));
  }

  see(selector, text = '') {
    return this.#wait(`${selector} ${text}`, () => this.read(locate, selector, text));
  }

  seeNo(selector, text = '') {
    return this.#wait(`no ${selector} ${text}`, async () => !(await this.read(locate, selector, text)));
  }

  /** Does something that loads another document, and waits for that. */
  async load(action) {
    const before = await this.read(() => performance.timeOrigin);
    await action();
    await this.waitFor((before) => performance.timeOrigin !== before && document.readyState === 'complete', before);
  }

  go(path) {
    const url = new URL(path, this.origin).href;
    return this.load(() => this.session.send('Page.navigate', { url, transitionType: 'typed' }));
  }

  /** Moves the mouse to an element, once that has stopped moving itself. */
  async hover(selector, text = '') {
    let last;
    return this.#wait(`${selector} ${text} to be clickable`, async () => {
      const previous = last;
      last = await this.read(locate, selector, text, true);
      if (!last) return undefined;
      await this.page.mouse.move(last.x, last.y);
      return last.x === previous?.x && last.y === previous?.y && last;
    });
  }

  async click(selector, text = '', { count = 1, button = 'left' } = {}) {
    const { x, y } = await this.hover(selector, text);
    await this.page.mouse.click(x, y, { count, button });
  }

  follow(selector, text) {
    return this.load(() => this.click(selector, text));
  }

  /** Presses a key or a combination, such as `Control+a`. */
  async press(combination) {
    const keys = combination.split('+');
    for (const key of keys) await this.page.keyboard.down(key);
    for (const key of keys.reverse()) await this.page.keyboard.up(key);
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  /** Adds to the end of a field. */
  async write(selector, text) {
    await this.click(selector);
    await this.press('Control+End');
    await this.type(text);
    await this.see(selector, text);
  }

  /** Types over all that is in a field. */
  async replace(selector, text) {
    await this.click(selector);
    await this.press('Control+a');
    await this.type(text);
    await this.see(selector, text);
  }

  submit() {
    return this.load(() => this.press('Enter'));
  }

  /** Picks from a native drop-down by typing the option's label. */
  async choose(selector, label) {
    await this.click(selector);
    await this.see(`${selector}:open`);
    await this.type(label);
    await this.press('Enter');
    await this.see(selector, label);
  }

  /** Clicks what opens the file picker, and picks a file with this name and content. */
  async pickFile(selector, name, content) {
    const [picker] = await Promise.all([this.page.waitForFileChooser(), this.click(selector)]);
    await picker.accept([this.headroom.file(name, content)]);
  }

  /** Clicks at a distance from an element's top left corner, as in a canvas. */
  async clickAt(selector, right, down, count = 1) {
    const corner = (selector) => document.querySelector(selector).getBoundingClientRect().toJSON();
    const { x, y } = await this.read(corner, selector);
    await this.page.mouse.click(x + right, y + down, { count });
  }

  /** Drags an element with the mouse, by this many pixels. */
  async drag(selector, text, { right = 0, down = 0 }) {
    const { x, y } = await this.hover(selector, text);
    await this.page.mouse.down();
    await this.page.mouse.move(x + right, y + down, { steps: 12 });
    // Some pages follow the mouse only once a frame.
    await delay(200);
    await this.page.mouse.move(x + right + 1, y + down);
    await delay(200);
    await this.page.mouse.up();
  }

  /** Selects a paragraph and copies it. */
  async copy(selector, text) {
    await this.click(selector, text, { count: 3 });
    await this.press('Control+c');
  }

  async paste(selector) {
    await this.click(selector);
    await this.press('Control+v');
  }

  async scroll(selector) {
    await this.hover(selector);
    await this.page.mouse.wheel({ deltaY: 800 });
  }
}
