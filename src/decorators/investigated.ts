import * as v from 'valibot';
import { PageData } from '../graph/page-data';

/** Headroom's debugger is on the tab, to find what grows in it. */
export const investigated = new PageData({
  name: 'investigated',
  version: 1,
  lasts: 'run',
  fields: { isAttached: v.fallback(v.boolean(), false) },
});
