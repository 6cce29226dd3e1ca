import { afterAll, afterEach, beforeAll } from 'vitest';
import { Headroom } from './headroom.js';

/** One browser for the enclosing suite, emptied after each test. `onStarted` receives it. */
export function useHeadroom(options, onStarted) {
  let headroom;
  let settings;
  beforeAll(async () => {
    headroom = await Headroom.start(options);
    settings = await headroom.call('settings.get');
    await onStarted(headroom);
  });
  afterEach(() => headroom.reset(settings));
  afterAll(() => headroom?.stop());
}
