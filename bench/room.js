// What the popup says, with the shipped defaults, while another program holds half of the machine's real memory.
import { totalmem } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import { Headroom } from '../test/support/headroom.js';
import { textOf } from '../test/support/views.js';
import { takeMemory } from './ballast.js';
import { MB } from './report.js';

const COMPILE_SECONDS = 60;
/** Two minutes for a step to settle, and a heartbeat on either side. */
const SPELL_SECONDS = 200;

export async function followsRoom() {
  const h = await Headroom.start({ settings: {} });
  const rows = [];
  try {
    const { url: draft } = await h.openDraft();
    // The popup is closed in between, so that it is the heartbeat that notices.
    async function look(when) {
      const popup = await h.openPopup();
      const line = await textOf(popup, '.room');
      await popup.close();
      rows.push([when, `${line} The draft ${(await h.isDiscarded(draft)) ? 'is GONE' : 'is there'}.`]);
    }
    async function holdHalf(seconds) {
      const ballast = await takeMemory(totalmem() / MB / 2, seconds + 30);
      await delay(seconds * 1000);
      await look(`With half the memory held for ${seconds} s`);
      ballast.kill();
    }
    await look('At first');
    await holdHalf(COMPILE_SECONDS);
    await delay(COMPILE_SECONDS * 1000);
    await holdHalf(SPELL_SECONDS);
    await delay(SPELL_SECONDS * 1000);
    await look(`${SPELL_SECONDS} s after it was let go`);
    return rows;
  } finally {
    await h.stop();
  }
}
