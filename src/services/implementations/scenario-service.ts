import type { Scenarios } from '../../lifecycle/scenarios';
import { type Implementation, noArgs } from '../broker';
import type { Services } from '../interfaces';

/** `refresh` reads which window has the focus. */
export function scenarioService(
  scenarios: Scenarios,
  refresh: () => Promise<unknown>,
): Implementation<Services['scenario']> {
  return { get: { args: noArgs, run: () => refresh().then(() => scenarios.get()) } };
}
