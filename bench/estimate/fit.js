// Fits src/memory/coefficients.json, on real apps and on generated pages that each stress one thing.
import { writeFileSync } from 'node:fs';
import { printTable } from '../report.js';
import { fitCoefficients } from './least-squares.js';
import { readingsOf } from './readings.js';

const fitted = fitCoefficients(await readingsOf(['apps', 'more-apps', 'fitting']));
writeFileSync('src/memory/coefficients.json', `${JSON.stringify(fitted, null, 2)}\n`);
printTable(
  ['Signal', 'Bytes each'],
  Object.entries(fitted).map(([name, bytes]) => [name, bytes || '0: drop this term']),
);
