// Edge's list is in the format of Chromium's content settings: `[scheme://][[*.]]host[:port][/path]`. Unlike in a URL
// filter, a bare host leaves out its subdomains, and only a file has a path.
const PATTERN =
  /^(?:(\*|[a-z][a-z\d+-]*):\/\/)?(\[\*\.\])?(\*|\[[\da-f:]+\]|[^\s*:/?#@[\].][^\s*:/?#@[\]]*)(?::(\*|\d+))?(\/.*)?$/i;
const IP_ADDRESS = /^(\[|[\d.]+$)/;

/** The same sites as a pattern of Headroom's. Undefined if it is not in that format. */
export function fromEdgePattern(given: string): string | undefined {
  if (/^file:\/\/\//i.test(given)) return given;
  const [, scheme = '*', withSubdomains, host, port = '*'] = PATTERN.exec(given) ?? [];
  if (!host) return undefined;
  const isExact = !withSubdomains && host !== '*' && !IP_ADDRESS.test(host);
  return `${scheme === '*' ? '' : `${scheme}://`}${isExact ? '.' : ''}${host}${port === '*' ? '' : `:${port}`}`;
}
