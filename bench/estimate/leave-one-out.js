import { fitCoefficients } from './least-squares.js';
import { signalsOf } from './signals.js';

const appOf = ({ name }) => name.split('/')[0];

/** Estimates each app's pages with coefficients that were fitted without that app. */
export function estimateLeftOut(appPages, generatedPages) {
  return [...new Set(appPages.map(appOf))].flatMap((app) => {
    const weights = fitCoefficients([...appPages.filter((page) => appOf(page) !== app), ...generatedPages]);
    const estimate = (page) =>
      Object.entries(signalsOf(page)).reduce((sum, [name, count]) => sum + count * weights[name], 0);
    return appPages.filter((page) => appOf(page) === app).map((page) => ({ ...page, estimate: estimate(page) }));
  });
}
