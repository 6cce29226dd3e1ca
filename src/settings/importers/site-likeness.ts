// Text with a dot in it may be a site, or a name such as jane.doe or Booking.com. These tell how sure a sign it is.
import { parse } from 'tldts';

const PRIVATE_ENDING = /(^|\.)(example|test|invalid|localhost|local|localdomain|internal|intranet|lan|corp|home)$/;

/** It has what no name has: a scheme, `www.`, a port, a path or a wildcard. */
export const isAddress = (site: string) => /^(www\.|re:|\.)|[/\\*]|:\d+$/i.test(site);

/** Hosts are written in small letters, and end in a top-level domain that exists. */
function isUsualHost(site: string): boolean {
  if (site !== site.toLowerCase()) return false;
  const { isIcann, isIp } = parse(site);
  return Boolean(isIcann || isIp) || PRIVATE_ENDING.test(site);
}

export const isNameLike = (site: string) => !isAddress(site) && !isUsualHost(site);

/** It may be a host on the local network, but is more often a word. */
export const isDotlessName = (text: string) => /^\p{L}[\p{L}\d-]{0,62}$/u.test(text);
