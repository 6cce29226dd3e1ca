import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'puppeteer-core';
import { TooLate, within } from '../deadline';
import { messageOf, printable } from '../terminal';

/** A user's script, which may be a fuite scenario. */
export interface Steps {
  hasSetup: boolean;
  setup(page: Page): Promise<void>;
  /** Runs each of the scenario's tests once. Where there are several, `enter` is told the name of each. */
  iteration(page: Page, enter: (flow: string) => Promise<void>): Promise<void>;
  teardown(page: Page): Promise<void>;
}

export class StepFailed extends Error {}

type Step = (page: Page, data?: unknown) => unknown;

const STEP_SECONDS = 300;
const OPTIONAL = ['setup', 'createTests', 'waitForIdle', 'teardown'] as const;

async function importScript(path: string): Promise<Record<string, unknown>> {
  if (!/\.[cm]?ts$/.test(path)) return import(pathToFileURL(path).href);
  const { createJiti } = await import('jiti');
  return createJiti(import.meta.url, { fsCache: false }).import(resolve(path));
}

/** The line of the script that was running, as `:12`. */
function lineIn(path: string, error: unknown): string {
  // Puppeteer names evaluated code after the place that it came from, which it encodes as part of an address.
  const stack = error instanceof Error ? (error.stack ?? '').replaceAll('%3A', ':') : '';
  const names = [basename(path), encodeURI(basename(path))];
  const frames = stack.split('\n').filter((line) => /^\s+at /.test(line));
  const after = frames.flatMap((frame) => names.flatMap((name) => frame.split(name).slice(1)));
  return after.map((text) => /^:\d+/.exec(text)?.[0]).find(Boolean) ?? '';
}

export async function loadSteps(path: string): Promise<Steps> {
  if (!existsSync(path)) throw new Error(`The script ${path} does not exist.`);
  const module = await importScript(path).catch((error) => {
    throw new Error(`The script ${path} could not be loaded: ${messageOf(error)}`);
  });
  // What a CommonJS module exports arrives as the default.
  const exported: Record<string, unknown> = { iteration: module.default, ...(module.default as object), ...module };
  if (
    typeof exported.iteration !== 'function' ||
    OPTIONAL.some((name) => exported[name] && typeof exported[name] !== 'function')
  )
    throw new Error(
      `The script ${path} must export a function iteration(page), and may export the functions ${OPTIONAL.join(', ')}.`,
    );

  // Puppeteer's own calls would use up the usual ten, before the stack came to the script.
  Error.stackTraceLimit = 50;
  async function call(name: string, page: Page, data?: unknown, when = ''): Promise<unknown> {
    try {
      return await within(
        STEP_SECONDS,
        `The ${name} of ${path}`,
        Promise.resolve((exported[name] as Step | undefined)?.(page, data)),
      );
    } catch (error) {
      if (error instanceof TooLate) throw new StepFailed(error.message);
      const line = lineIn(path, error);
      const where = [line && `at ${path}${line}`, when].filter(Boolean).join(', ');
      throw new StepFailed(`The ${name} of ${path} failed: ${printable(messageOf(error))}${where && `\n  ${where}`}`);
    }
  }

  let tests: { description?: string; data?: unknown }[] = [{}];
  let repeats = 0;
  return {
    hasSetup: Boolean(exported.setup),
    async setup(page) {
      await call('waitForIdle', page);
      await call('setup', page);
      if (exported.setup) await call('waitForIdle', page);
      if (!exported.createTests) return;
      const created = await call('createTests', page);
      if (!Array.isArray(created) || created.length === 0) throw new Error(`The createTests of ${path} gave no tests.`);
      tests = created;
    },
    async iteration(page, enter) {
      const repeat = repeats === 0 ? 'in the warm-up repeat' : `in repeat ${repeats}`;
      repeats++;
      for (const [index, test] of tests.entries()) {
        if (tests.length > 1) await enter(String(test?.description || `number ${index + 1}`));
        await call('iteration', page, test?.data, test?.description ? `${repeat} of "${test.description}"` : repeat);
      }
    },
    async teardown(page) {
      if (exported.teardown) await call('waitForIdle', page);
      await call('teardown', page);
    },
  };
}
