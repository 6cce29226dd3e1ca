// x-spreadsheet, which draws its cells on a canvas. It stores nothing and gives no leave warning.
export const name = 'spreadsheet';
export const origin = 'http://sheet.localhost:8751';

const SOURCE = `
  import 'x-data-spreadsheet/dist/xspreadsheet.js'; import 'x-data-spreadsheet/dist/xspreadsheet.css';
  const rows = Object.fromEntries(Array.from({ length: 60 }, (_, i) => [i, { cells: { 0: { text: 'Berth ' + i } } }]));
  window.sheet = x_spreadsheet(app).loadData({ rows });`;

export const start = (_, servers) => servers.bundles(origin, { '/': [SOURCE] });

const holds = (user, text) => user.waitFor((text) => JSON.stringify(sheet.getData()).includes(text), text);
const cell = (user, column, row) => user.clickAt('canvas', 110 + 100 * column, 37 + 25 * row);

async function open(user) {
  await user.go('/');
  await user.see('canvas');
}

async function enter(user, row, text) {
  await cell(user, 1, row);
  // It drops keys that come faster than a person types.
  await user.page.keyboard.type(text, { delay: 80 });
  await user.press('Enter');
}

export const keep = {
  async 'cell-typed'(user) {
    await open(user);
    await enter(user, 1, 'Kittiwake');
    await holds(user, 'ittiwake');
  },
  async 'column-of-numbers'(user) {
    await open(user);
    for (const row of [1, 2, 3, 4]) await enter(user, row, `${row}250`);
    await holds(user, '250');
  },
  async 'made-bold'(user) {
    await open(user);
    await cell(user, 0, 2);
    await user.click('.x-spreadsheet-icon-img.font-bold, .x-spreadsheet-toolbar-btn:has(.font-bold)');
    await holds(user, '"bold":true');
  },
  async 'cell-cleared'(user) {
    await open(user);
    await cell(user, 0, 3);
    await user.press('Delete');
    await user.waitFor(() => !sheet.cell(3, 0)?.text);
  },
  async 'sheets-added'(user) {
    await open(user);
    for (const count of [2, 3, 4]) {
      await user.click('.x-spreadsheet-icon:has(.add)');
      await user.waitFor((count) => sheet.getData().length === count, count);
    }
  },
};

export const free = {
  async scrolled(user) {
    await open(user);
    await user.scroll('.x-spreadsheet-overlayer');
  },
  async 'cell-selected'(user) {
    await open(user);
    await cell(user, 0, 4);
  },
};
