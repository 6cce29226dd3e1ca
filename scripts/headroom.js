#!/usr/bin/env node
// The program is src/cli, which the build bundles into lib/.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const program = new URL('../lib/cli.js', import.meta.url);
if (!existsSync(program)) {
  console.error(`${fileURLToPath(program)} is missing. Run: npm run build`);
  process.exit(1);
}
const { run } = await import(program);
// A user's script may have left timers running.
process.exit(await run(process.argv.slice(2), fileURLToPath(new URL('..', import.meta.url))));
