import { mkdirSync, writeFileSync } from 'node:fs';
import { storeZip } from './store-zip.js';

const { version, bytes } = storeZip();
mkdirSync('out', { recursive: true });
writeFileSync(`out/headroom-${version}.zip`, bytes);
console.log(`Wrote out/headroom-${version}.zip`);
