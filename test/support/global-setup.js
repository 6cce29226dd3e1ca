import { findBrowser } from '../../src/cli/browser/find-browser';

/** Finds or installs the browser once, before test files start in parallel. */
export async function setup() {
  process.env.CHROME_PATH = await findBrowser();
}
