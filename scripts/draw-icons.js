// Renders docs/images/icon.svg to the PNG sizes that the manifest names.
import { readFileSync } from 'node:fs';
import { launchBrowser } from '../test/support/browser.js';

const browser = await launchBrowser();
const page = await browser.newPage();
await page.setContent(`<body style="margin:0">${readFileSync('docs/images/icon.svg', 'utf8')}`);
for (const size of [16, 32, 48, 128]) {
  await page.setViewport({ width: size, height: size });
  await page.screenshot({ path: `public/icons/${size}.png`, omitBackground: true });
}
await browser.close();
