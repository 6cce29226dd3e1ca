// Chrome's URL filters are `[scheme://][.]host[:port][/path][?query]`, as read by FilterToComponents in Chromium's
// components/url_matcher/url_util.cc. Each means the same as a Headroom pattern, but Headroom's syntax has more to it.
import { addressRangeTest } from '../../address-range';

/** Where Chrome gives `*` a meaning: a whole scheme, the whole host, and the end of a query parameter. */
const WILDCARDS = [/^(?!localhost:)[a-z][a-z\d+-]*:\*$/i, /^([a-z][a-z\d+.-]*:\/\/)?\*(?=$|[/?]|:\d)/i, /\?.*/];

/** Chrome skips these, and Headroom would take them for regular expressions. */
export const isNoFilter = (filter: string) => /^(re:(?!\d+(\/|$)|\*$)|\/)/.test(filter);

/** Whether Chrome takes literally what was plainly meant as a wildcard or a range, and Headroom reads as one. */
export const isWiderInHeadroom = (filter: string) =>
  addressRangeTest(filter) !== undefined ||
  WILDCARDS.reduce((rest, form) => rest.replace(form, ''), filter).includes('*');
