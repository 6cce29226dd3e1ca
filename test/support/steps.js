// What a user does in a page, as steps for tables of cases.
import { clickCorner, reachFrames } from './input.js';

export const cdp = async (page, method, params) => (await page.createCDPSession()).send(method, params);
export const steps =
  (...actions) =>
  async (page) => {
    for (const action of actions) await action(page);
  };
export const type = (text) => steps(clickCorner, (page) => page.keyboard.type(text));
/** Text that comes with no key. */
export const dictate = (text) => (page) => cdp(page, 'Input.insertText', { text });
export const press = (...keys) => steps(...keys.map((key) => (page) => page.keyboard.press(key)));
export const click = (selector) => (page) => page.click(selector);
export const fill = (selector, text) => steps(click(selector), (page) => page.keyboard.type(text));
export const shortcut = (command) => (page) => page.keyboard.press('F13', { commands: [command] });
export const when = (expression) => (page) => page.waitForFunction(expression, { polling: 20 });
export const nextOption = (selector) => steps((page) => page.focus(selector), press('ArrowDown'));

export const drop = (data) => async (page) => {
  const session = await page.createCDPSession();
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 30,
      y: 20,
      data: { items: [], dragOperationsMask: 1, ...data },
    });
  }
};

export async function chooseFile(page) {
  const session = await page.createCDPSession();
  await session.send('Page.enable');
  await session.send('Page.setInterceptFileChooserDialog', { enabled: true });
  const opened = new Promise((resolve) => session.once('Page.fileChooserOpened', resolve));
  await clickCorner(page);
  const { backendNodeId } = await opened;
  await session.send('DOM.setFileInputFiles', { backendNodeId, files: [`${process.cwd()}/package.json`] });
}

export async function draw(page) {
  const { mouse } = page;
  await reachFrames(page);
  await mouse.move(30, 30);
  await mouse.down();
  await mouse.move(90, 70, { steps: 4 });
  await mouse.up();
}

export const times = (count, step) => steps(...Array(count).fill(step));

export const withControl = (key) => async (page) => {
  await page.keyboard.down('Control');
  await page.keyboard.press(key);
  await page.keyboard.up('Control');
};
