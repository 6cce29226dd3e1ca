import type { Host } from './record/browser';
import { record } from './record/record';
import { report } from './report';
import { flush, messageOf, note } from './terminal';

/** Runs a command, and gives its exit status once all of its output is written. */
export async function run(name: 'record' | 'report', args: string[], host: Host): Promise<number> {
  // A reader such as `head` may leave early.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  try {
    return await (name === 'record' ? record(args, host) : report(args));
  } catch (error) {
    note(...messageOf(error).split('\n'));
    return 1;
  } finally {
    await flush();
  }
}
