import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Page } from 'puppeteer-core';
import { messageOf, printable } from '../terminal';
import { TooLate, within } from './deadline';

type Step = (page: Page) => Promise<void>;

/** A user's script. */
export interface Steps {
  setup: Step;
  iteration: Step;
}

const STEP_SECONDS = 300;

export async function loadSteps(path: string): Promise<Steps> {
  if (!existsSync(path)) throw new Error(`The script ${path} does not exist.`);
  const module = await import(pathToFileURL(path).href).catch((error) => {
    throw new Error(`The script ${path} could not be loaded: ${messageOf(error)}`);
  });
  // What a CommonJS module exports arrives as the default.
  const { setup = () => undefined, iteration = module.default } = { ...module.default, ...module };
  if (typeof iteration !== 'function' || typeof setup !== 'function')
    throw new Error(
      `The script ${path} must export a function iteration(page), and may export a function setup(page).`,
    );

  const guarded =
    (name: string, step: (page: Page) => unknown): Step =>
    async (page) => {
      try {
        await within(STEP_SECONDS, `The ${name} of ${path}`, Promise.resolve(step(page)));
      } catch (error) {
        throw error instanceof TooLate
          ? error
          : new Error(`The ${name} of ${path} failed: ${printable(messageOf(error))}`);
      }
    };
  return { setup: guarded('setup', setup), iteration: guarded('iteration', iteration) };
}
