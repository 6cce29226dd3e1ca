import { findBrowser } from '../../scripts/find-browser.js';

/** Finds or installs the browser once, before test files start in parallel. */
export async function setup() {
  process.env.CHROME_PATH = await findBrowser();
}
