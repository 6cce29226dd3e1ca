// Usage: open-once.js READER FILE. Takes a snapshot from the disk to a table of classes, and prints what that cost.
import { openAsBlob } from 'node:fs';
import { Analyser } from '../../src/profile/analysis';
import { readWithDevTools } from '../../test/support/devtools-reader.js';

const READERS = {
  Headroom: async (path) =>
    new Analyser().analyse({ source: { id: path, file: await openAsBlob(path) }, view: 'top' }, () => {}),
  DevTools: async (path) => (await readWithDevTools(path)).aggregatesWithFilter({}),
};

const [reader, path] = process.argv.slice(2);
const [bytesBefore, start] = [process.memoryUsage.rss(), performance.now()];
await READERS[reader](path);
const seconds = (performance.now() - start) / 1000;
console.log(JSON.stringify({ seconds, bytes: process.resourceUsage().maxRSS * 1024 - bytesBefore }));
