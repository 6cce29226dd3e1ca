import { LOOPBACK_ONLY } from './browser.js';
import { commandIn } from './command.js';

/** Steps for a page that has a `step` function. */
export const CALL_STEP = `export const iteration = (page) => page.evaluate('step()')`;

/** Runs `headroom record --json` in a folder with these files. One whose name starts with `steps` is the script. */
export async function recordAsJson(url, flags, files) {
  const command = commandIn(files);
  const script = Object.keys(files).flatMap((name) => (name.startsWith('steps') ? ['--script', name] : []));
  const options = ['--out', 'out', '--headless', '--json', ...script, ...flags];
  const result = await command.run('record', url, ...options, '--', ...LOOPBACK_ONLY);
  return { ...command, ...result, report: result.stdout && JSON.parse(result.stdout) };
}
