import type { Protection } from './eligibility';
import { PAGE_PROTECTIONS } from './page-protections';
import { TAB_PROTECTIONS } from './tab-protections';
import { USER_PROTECTIONS } from './user-protections';

/** Reasons are listed in this order, and views show the first. */
export const PROTECTIONS: readonly Protection[] = [...TAB_PROTECTIONS, ...USER_PROTECTIONS, ...PAGE_PROTECTIONS];
