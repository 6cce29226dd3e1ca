/** Words for a site in the languages that Headroom speaks. */
const SITE_WORD = new RegExp(
  [
    /\b(web ?)?(site|seite|ur[li]|href|domain|host|server|home ?page|fqdn|pattern|address|link|(white|allow)?list)( ?name)?(e?s|n)?\b/,
    /\b((internet|web)?adresse|lien|domaine|sitio( web)?|enlace|direcci[oó]n|dom[ií]nio|endereço|h[oô]te)(e?s|n)?\b/,
    /(ウェブ)?サイト|アドレス|ドメイン|リンク|ホスト|网址|网站|域名|链接|地址/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gi',
);
/** "Site owner", "Link title" and "Notes" head something other than sites. */
const ABOUT_A_SITE =
  /\b(owner|admin|contact|user|author|e-?mail|title|(?<!(host|domain|server) )name|(fav)?icon|note|comment|remark|description)s?\b/i;

const wordsOf = (text: string) =>
  text
    .normalize('NFKC')
    .replace(/_|(?<=[a-z])(?=[A-Z])/g, ' ')
    .trim();

/** 1 for a heading that only names sites, less the more else it says, and 0 for other text. */
export function headingScore(text: string): number {
  const words = wordsOf(text);
  return (words.match(SITE_WORD)?.join(' ').length ?? 0) / (words.length || 1);
}

export const isAboutSites = (heading: string) => ABOUT_A_SITE.test(wordsOf(heading));

/** As `headingScore`, for telling one column from another. */
export const columnScore = (heading: string) => (isAboutSites(heading) ? 0 : headingScore(heading));
