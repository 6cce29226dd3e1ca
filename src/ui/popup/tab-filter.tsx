import { useState } from 'preact/hooks';
import type { PageView } from '../../services/views';
import { useEscape } from '../parts/use-escape';
import { useTabActions } from '../tabs/tab-actions';
import { titleOf } from '../text/format';
import { t } from '../text/messages';
import { hasEveryWord, matchesQuery } from '../text/search';

/** Type, Enter, and be on that tab. `matches` is undefined while nothing is typed. */
export function useTabFilter(pages: readonly PageView[]) {
  const { show } = useTabActions();
  const [query, setQuery] = useState('');
  const [position, setPosition] = useState(0);
  const isInTitle = (tab: PageView) => Number(hasEveryWord(titleOf(tab), query));
  const matches = query.trim()
    ? pages
        .filter((tab) => matchesQuery(tab, query))
        .sort((a, b) => isInTitle(b) - isInTitle(a) || b.visibilityChangedAt - a.visibilityChangedAt)
    : undefined;
  const chosen = matches?.[Math.min(position, matches.length - 1)];
  useEscape(query !== '', () => setQuery(''));

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing || !matches?.length) return;
    if (event.key === 'Enter' && chosen) show(chosen);
    if (!step) return;
    event.preventDefault();
    setPosition((position + step + matches.length) % matches.length);
  }
  const input = (
    <input
      type="search"
      autofocus
      aria-label={t('find_tab')}
      placeholder={t('find_tab')}
      value={query}
      onKeyDown={onKeyDown}
      onInput={(event) => {
        setQuery(event.currentTarget.value);
        setPosition(0);
      }}
    />
  );
  return { input, matches, chosen };
}
