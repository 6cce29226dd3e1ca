import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { closest } from 'fastest-levenshtein';
import { launch } from './launch/launch';
import { record } from './record/record';
import { report } from './report';
import { flush, messageOf, note, print } from './terminal';

function runCommand(args: string[], packageFolder: string): Promise<number> | number {
  const [name = '', ...rest] = args;
  if (name === 'record') return record(rest);
  if (name === 'report') return report(rest);
  if (name === '--version' || name === '-v') {
    print([JSON.parse(readFileSync(join(packageFolder, 'package.json'), 'utf8')).version]);
    return 0;
  }
  // Flags, addresses and files are for the browser. A bare word was meant as a command.
  if (/^[a-z][a-z-]*$/i.test(name) && !existsSync(name)) {
    const meant = closest(name.toLowerCase(), ['record', 'report', '--help', '--version']);
    throw new Error(`There is no command "${name}". Did you mean "headroom ${meant}"?`);
  }
  return launch(args, join(packageFolder, 'dist'));
}

/** Runs the `headroom` command, and gives its exit status once all of its output is written. */
export async function run(args: string[], packageFolder: string): Promise<number> {
  // A reader such as `head` may leave early.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  try {
    return await runCommand(args, packageFolder);
  } catch (error) {
    note(...messageOf(error).split('\n'));
    return 1;
  } finally {
    await flush();
  }
}
