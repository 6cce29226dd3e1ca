// Every address and title passes through here on its way to disk or into an export. It is rebuilt from the parts that
// are known to name a page, so that whatever else an address may carry is left behind.
import { maskWords } from './mask-words';

/** Schemes whose addresses are a host and a path. Any other, such as `data:`, may be the content itself. */
const NAMES_A_PLACE = /^(https?|file|chrome|edge|brave|chrome-extension|chrome-untrusted):$/;
const EMPTY_PAGE = /^about:(blank|srcdoc)/;
/** Where a path stops naming: at a parameter, at credentials, or after a segment that says that a search follows. */
const PLAIN_PATH = /^.*?(?=[;=&]|\/[^/]*(:|%3A)[^/]*(@|%40)|(?<=\/(search|results?|query|find|q)\/)|$)/is;
/** Parameters that a site fills in by itself: where a visit came from, and how to show the page. */
const SITES_OWN_PARAMETER = /^(utm_(source|medium|campaign|content)=|(hl|lang|locale|sort|order|tab|view)=[a-z_-]+$)/;
/** A page's number or a count gives nothing away, unless it is what was searched for. */
const SHORT_NUMBER = /^((?!(q|query|s|search)=)[\w-]+=)?\d\d?$/;
/** What a fragment starts with if it names a view or a heading, as in `#inbox` or `#/getting-started/2`. */
const ROUTE = /^#!?\/?([a-z][a-z-]*)(?=$|[/?])/;

interface Parted {
  kept: string;
  /** What was left out, and the user may have typed. Null if the address may be the content itself. */
  typed: string[] | null;
}

function valuesIn(parameters: string): string[] {
  return (
    parameters
      .split(/[?&#]/)
      .filter((pair) => !SITES_OWN_PARAMETER.test(pair) && !SHORT_NUMBER.test(pair))
      // The name of a parameter is the site's own word.
      .map((pair) => pair.replace(/^!?[\w.[\]-]+=(?=.)/, ''))
  );
}

function part(address: string, title: string): Parted {
  const url = URL.parse(address);
  if (!url) return { kept: '', typed: address === '' ? [] : null };
  if (!NAMES_A_PLACE.test(url.protocol)) {
    const origin = url.protocol === 'blob:' && url.origin !== 'null' ? url.origin : '';
    return { kept: EMPTY_PAGE.exec(url.href)?.[0] ?? url.protocol + origin, typed: null };
  }
  const path = PLAIN_PATH.exec(url.pathname)?.[0] ?? '';
  const [start = '', route = ''] = ROUTE.exec(url.hash) ?? [];
  // A title repeats typed text letter for letter, and words a route's name in its own way.
  const isRepeated = route.split('-').every((word) => title.includes(word));
  const fragment = isRepeated ? url.hash : url.hash.slice(start.length);
  const typed = [url.username, url.password, url.pathname.slice(path.length), ...valuesIn(`${url.search}#${fragment}`)];
  return { kept: `${url.protocol}//${url.host}${path}`, typed };
}

/** The address without credentials, parameters, query or fragment, and the title without the words that were in those. */
export function fitForDisk({ url, title = '' }: { url: string; title?: string }): { url: string; title: string } {
  const { kept, typed } = part(url, title);
  // A page with no title of its own is called by its address, which may be an earlier one.
  const isAddress = /^(data:|\S*[/:]\S*[?#@]\S)/.test(title);
  return { url: kept, title: typed === null || isAddress ? '' : maskWords(title, typed.join(' ')) };
}

/** For a message from the browser, which may quote an address. */
export const withFitAddresses = (text: string) =>
  text.replace(/\b(?:[a-z-]+:\/\/|blob:|about:)[^\s"]+|\b(?:data|javascript):.*/gs, (url) => fitForDisk({ url }).url);
