import { expect, test } from 'vitest';
import { useHeadroom } from '../support/fixture.js';
import { Headroom } from '../support/headroom.js';
import { chooseFile, doubleClick, isInView, press, shows, textOf, unfold, violations } from '../support/views.js';

let h;
useHeadroom({ settings: {} }, (started) => {
  h = started;
});

const settings = () => h.call('settings.get');
const rules = async () => (await settings()).siteRules;
const RULES = ['a', 'b', 'c'].map((name) => ({ pattern: `${name}.test`, discardAfterMinutes: 100 }));
const MINUTES = '.rule [aria-label=Minutes]';

async function openOptions(patch = {}) {
  await h.set(patch);
  const page = await h.view('options.html');
  await unfold(page);
  return page;
}

async function replaceText(page, selector, text) {
  await page.click(selector, { count: 3 });
  await page.keyboard.type(text);
}

/** The pattern of the rule that has the focus, and the control within it. */
const focus = (page) =>
  page.evaluate(() => {
    const { activeElement } = document;
    return [
      activeElement.closest('.rule')?.querySelector('input').value,
      activeElement.ariaLabel ?? activeElement.innerText,
    ];
  });

test('in German, 2.000 is two thousand and 1,5 is one and a half', async () => {
  const page = await h.targets.newPage();
  // The browser's language cannot change while it runs, and its other languages may not be installed.
  await page.evaluateOnNewDocument(() => Object.assign(chrome.i18n, { getUILanguage: () => 'de' }));
  await page.goto(h.url('pages/options.html'));
  await page.waitForSelector('#tabBudgetMB');
  await unfold(page);
  await replaceText(page, '#tabBudgetMB', '2.000\n');
  await replaceText(page, '#discardAfterMinutes', '1,5\n');
  await expect.poll(settings).toMatchObject({ tabBudgetMB: 2000, discardAfterMinutes: 1.5 });
});

test('a number is saved as it was typed, and only once it is finished', async () => {
  const page = await openOptions({ siteRules: RULES.slice(0, 1) });
  await page.focus(MINUTES);
  for (const key of ['Home', 'Delete', '2']) await page.keyboard.press(key);
  await shows(page, 'Not saved yet');
  expect(await rules()).toEqual(RULES.slice(0, 1));
  await page.keyboard.press('Enter');
  await expect.poll(rules).toMatchObject([{ discardAfterMinutes: 200 }]);
  await replaceText(page, MINUTES, '1.5\n');
  await expect.poll(rules).toMatchObject([{ discardAfterMinutes: 1.5 }]);
  await expect.poll(() => textOf(page)).not.toContain('Not saved');
});

test.each([
  ['#discardAfterMinutes', '45', { discardAfterMinutes: 45 }],
  ['#keepSites', 'wiki.test\nexample.com:x', { keepSites: ['wiki.test'] }],
  ['#keepGroups', 'Work', { keepGroups: ['Work'] }],
  [MINUTES, '7', { siteRules: [{ pattern: 'a.test', discardAfterMinutes: 7 }] }],
])('what is typed in %s is saved when the tab is closed', async (selector, text, expected) => {
  const page = await openOptions({ siteRules: RULES.slice(0, 1) });
  await replaceText(page, selector, text);
  await h.stopWorker();
  await h.chrome('tabs.remove', (await h.tab(page.url())).id);
  await expect.poll(settings).toMatchObject(expected);
});

test('what is typed is saved when its tab was the last of the browser', async () => {
  const own = await Headroom.start({ settings: {} });
  try {
    await replaceText(await own.view('options.html'), '#discardAfterMinutes', '45');
    await own.chrome('windows.remove', own.controlTab.windowId).catch(() => undefined);
    await own.browser.close();
    await own.launch();
    await own.browser.installExtension(own.extension);
    await own.openControl();
    expect((await own.call('settings.get')).discardAfterMinutes).toBe(45);
  } finally {
    await own.stop();
  }
});

test('a row that is wrong is marked, and holds up no other', async () => {
  const page = await openOptions({ siteRules: RULES.slice(0, 2) });
  await replaceText(page, MINUTES, '-3');
  await press(page, 'Add a rule');
  await page.click('[aria-label="Rule 2"] [type=checkbox]');
  await expect.poll(rules).toEqual([RULES[0], { ...RULES[1], ignoreInput: true }]);
  expect(await page.$$eval('.rule + p', (notes) => notes.map(({ innerText }) => innerText))).toEqual([
    'Not saved. Minutes: It must be a number of minutes from 0 to 5,256,000.',
    '',
    'Not saved. Enter a site.',
  ]);
  expect(await page.$$eval('[aria-invalid=true]', (all) => all.map(({ ariaLabel }) => ariaLabel))).toEqual([
    'Minutes',
    'Site',
  ]);
  expect(await violations(page)).toEqual([]);
});

test('an import outlasts the next edit, beside lines and rules that are not saved', async () => {
  const page = await openOptions();
  await page.type('#keepSites', 'example.com:x');
  await press(page, 'Add a rule');
  const imported = { keepSites: ['imported.test'], siteRules: [RULES[0]] };
  await chooseFile(
    page,
    h.file('own.json', JSON.stringify({ format: 'headroom-settings', version: 1, settings: imported })),
  );
  await press(page, 'Apply');
  await shows(page, 'Not saved. Line 2, "example.com:x"');

  await page.focus('#keepSites');
  for (const key of ['PageDown', 'End', 'Backspace', 'Backspace']) await page.keyboard.press(key);
  await page.type('[aria-label="Rule 2"] input', 'new.test\n');
  await expect
    .poll(settings)
    .toMatchObject({ keepSites: ['imported.test', 'example.com'], siteRules: [RULES[0], { pattern: 'new.test' }] });
});

test('a double click removes one rule, and so does Enter held down', async () => {
  const page = await openOptions({ siteRules: RULES });
  await doubleClick(page, '[aria-label="Remove this rule"]');
  await page.focus('[aria-label="Remove this rule"]');
  for (let i = 0; i < 3; i++) await page.keyboard.down('Enter');
  await page.keyboard.up('Enter');
  await replaceText(page, MINUTES, '9\n');
  await expect.poll(rules).toEqual([{ pattern: 'c.test', discardAfterMinutes: 9 }]);
});

test('the focus follows a rule that is added, moved or removed', async () => {
  const page = await openOptions({ siteRules: RULES.slice(0, 2) });
  await press(page, 'Add a rule');
  await expect.poll(() => focus(page)).toEqual(['', 'Site']);
  await page.keyboard.type('c.test');
  for (const key of ['Tab', 'Tab', 'Tab', 'Enter', 'Enter']) await page.keyboard.press(key);
  await expect.poll(async () => (await rules()).map(({ pattern }) => pattern)).toEqual(['c.test', 'a.test', 'b.test']);
  expect(await focus(page)).toEqual(['c.test', 'Move this rule up']);
  for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
  await expect.poll(() => focus(page)).toEqual(['a.test', 'Site']);
});

test('the preview opens at its top, and says how each rule changes', async () => {
  const page = await openOptions({ siteRules: [{ pattern: 'a.test', discardAfterMinutes: 0 }, RULES[1], RULES[2]] });
  const imported = {
    siteRules: [
      { pattern: 'a.test', discardAfterMinutes: 1 },
      { ...RULES[1], ignoreInput: true },
    ],
    keepSites: ['mail.test/#inbox', ...Array.from({ length: 80 }, (_, i) => `site${i}.test`)],
  };
  await chooseFile(
    page,
    h.file('own.json', JSON.stringify({ format: 'headroom-settings', version: 1, settings: imported })),
  );
  await shows(page, 'Rule for a.test: Discard only when memory is short → Discard after 1 min', 'dialog');
  for (const text of [
    '100 min + Discard even with unsaved input',
    'c.test: Discard after 100 min → No rule',
    '"#inbox" is ignored',
  ])
    expect(await textOf(page, 'dialog')).toContain(text);
  for (const part of ['h2', 'li', '.primary']) expect(await isInView(page, `dialog ${part}`)).toBe(true);
  expect(await violations(page)).toEqual([]);
});

const KEY = 'HKLM\\Software\\Policies\\Google\\Chrome\\TabDiscardingExceptions';
const add = (name, site) => `reg add ${KEY} /v ${name} /d ${site} /f`;

test.each([
  ['&&', `${add(1, 'a.test')} && ${add(2, 'b.test')}`],
  ['a counter', `set N=1\n${add('%N%', 'a.test')}\nset /a N+=1\n${add('%N%', 'b.test')}`],
  ['a part that uninstalls', `${add(1, 'a.test')}\n${add(2, 'b.test')}\ngoto :eof\n:undo\nreg delete ${KEY} /v 2 /f`],
])('a script with %s loses no site', async (_, script) => {
  const page = await h.view('options.html');
  await chooseFile(page, h.file('policy.bat', script));
  await press(page, 'Apply');
  await expect.poll(settings).toMatchObject({ keepSites: ['a.test', 'b.test'] });
});

test('the preview names a battery condition that cannot carry over, and a setting by its label', async () => {
  const page = await h.view('options.html');
  const stored = { battery: true, mode: 'url-based', 'whitelist-url': ['a.test'] };
  await chooseFile(page, h.file('atd.json', JSON.stringify({ 'chrome.storage.local': stored })));
  await shows(page, 'They apply on mains power too', 'dialog');
  await press(page, 'Cancel');
  await chooseFile(
    page,
    h.file('own.json', '{"format":"headroom-settings","version":1,"settings":{"tabBudgetMB":-1}}'),
  );
  await shows(page, 'The setting “Budget for all tabs (MB)” is not valid');
});
