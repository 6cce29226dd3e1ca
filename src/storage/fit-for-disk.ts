// Every address and title passes through here on its way to disk or into an export. It is rebuilt from the parts that
// are known to name a page, so that whatever else an address may carry is left behind.

/** Schemes whose addresses are a host and a path. Any other, such as `data:`, may be the content itself. */
const NAMES_A_PLACE = /^(https?|file|chrome|edge|brave|chrome-extension|chrome-untrusted):$/;
const EMPTY_PAGE = /^about:(blank|srcdoc)/;
/** Where a path stops naming: at a parameter, at credentials, or after a segment that says that a search follows. */
const PLAIN_PATH = /^.*?(?=[;=&]|\/[^/]*(:|%3A)[^/]*(@|%40)|(?<=\/(search|results?|query|find|q)\/)|$)/is;
const SEPARATORS = /[\s!-/:-@[-`{-~]+/;

interface Parted {
  kept: string;
  /** What was left out. Null if that is not known to be text that a title can be compared with. */
  rest: string | null;
}

function decoded(text: string): string | null {
  try {
    // What one site passes on to another is encoded twice.
    const once = decodeURIComponent(text);
    return /%[\da-f]{2}/i.test(once) ? `${once} ${decoded(once) ?? ''}` : once;
  } catch {
    return null;
  }
}

function part(address: string): Parted {
  const url = URL.parse(address);
  if (!url) return { kept: '', rest: address === '' ? '' : null };
  if (!NAMES_A_PLACE.test(url.protocol)) {
    const origin = url.protocol === 'blob:' && url.origin !== 'null' ? url.origin : '';
    return { kept: EMPTY_PAGE.exec(url.href)?.[0] ?? url.protocol + origin, rest: null };
  }
  const path = PLAIN_PATH.exec(url.pathname)?.[0] ?? '';
  // The name of a parameter is the site's own word.
  const values = `${url.search}${url.hash}`.replace(/(?<=[?&#])[\w.[\]-]+=(?=[^&#])/g, '');
  const rest = [url.username, url.password, url.pathname.slice(path.length), values].join(' ');
  return { kept: `${url.protocol}//${url.host}${path}`, rest: decoded(rest) };
}

const folded = (text: string) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/** A letter or two of an alphabet are in any title by chance, so those count only as a whole word. */
function repeats(title: string, text: string): boolean {
  const [whole, words] = [folded(title), new Set(folded(title).split(SEPARATORS))];
  const isIn = (word: string) => (/^\w{1,2}$/.test(word) ? words.has(word) : whole.includes(word));
  return folded(text).split(SEPARATORS).filter(Boolean).some(isIn);
}

/** The address without credentials, parameters, query or fragment. The title is kept only if it repeats none of those. */
export function fitForDisk({ url, title = '' }: { url: string; title?: string }): { url: string; title: string } {
  const { kept, rest } = part(url);
  // A page with no title of its own is called by its address, which may be an earlier one.
  const isAddress = /^(data:|\S*[/:]\S*[?#@]\S)/.test(title);
  return { url: kept, title: rest === null || isAddress || repeats(title, rest) ? '' : title };
}

/** For a message from the browser, which may quote an address. */
export const withFitAddresses = (text: string) =>
  text.replace(/\b(?:[a-z-]+:\/\/|blob:|about:)[^\s"]+|\b(?:data|javascript):.*/gs, (url) => fitForDisk({ url }).url);
