// The list of public suffixes is as large as the rest of the worker, so the build makes this a script of its own.
import { getDomain } from 'tldts';

export const siteOf = (origin: string) => getDomain(origin, { allowPrivateDomains: true });
