// Judges the estimate on real apps and on generated pages, beside a constant guess.
import { bytesFor } from '../../src/memory/estimate';
import { MB, median, printMachine } from '../report.js';
import { printPages, printSummary } from './accuracy.js';
import { estimateLeftOut } from './leave-one-out.js';
import { readingsOf } from './readings.js';
import { signalsOf } from './signals.js';

const LARGE = 200 * MB;

// Kept readings may be older than the coefficients.
const asShipped = (readings) => readings.map((reading) => ({ ...reading, estimate: bytesFor(signalsOf(reading)) }));

printMachine();
const fitting = asShipped(await readingsOf(['fitting']));
const unseen = asShipped(await readingsOf(['unseen']));
const apps = estimateLeftOut(await readingsOf(['apps', 'more-apps']), fitting);
// Taken from the very apps that it is judged on, which favours it.
const guess = median(apps.map(({ actual }) => actual));

const sets = {
  'Real apps, fresh tab': apps.filter(({ kind }) => kind === 'fresh'),
  'Real apps, used tab': apps.filter(({ kind }) => kind === 'used'),
  'Generated, not fitted to': unseen,
  'Generated, fitted to': fitting,
};
for (const [title, readings] of Object.entries(sets)) printPages(title, readings, guess);
printSummary({ ...sets, 'Not fitted to, over 200 MB': unseen.filter(({ actual }) => actual > LARGE) }, guess);
