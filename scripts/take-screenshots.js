import { Headroom } from '../test/support/headroom.js';
import { openSampleTabs } from '../test/support/sample-tabs.js';

const h = await Headroom.start();
await openSampleTabs(h, 8, 7);
const popup = await h.openPopup();
await popup.screenshot({ path: 'docs/images/popup.png' });
await h.stop();
