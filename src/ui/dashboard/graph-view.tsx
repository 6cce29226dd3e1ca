import { useEffect, useMemo } from 'preact/hooks';
import { GraphCanvas } from '../graph/graph-canvas';
import { type Mark, SHELF_HEIGHT } from '../graph/layout';
import { Legend } from '../graph/legend';
import { SelectionDetails } from '../graph/selection-details';
import { useLayout } from '../graph/use-layout';
import { useZoom } from '../graph/use-zoom';
import type { Live } from '../live/use-live';
import { useRemembered } from '../parts/use-remembered';
import { useSize } from '../parts/use-size';
import { plural, t } from '../text/messages';
import { matchesQuery } from '../text/search';

export function GraphView({ live }: { live: Live }) {
  const { ref, width, height } = useSize();
  const [selectedId, setSelectedId] = useRemembered<string | undefined>('graph selection', undefined);
  const [query, setQuery] = useRemembered('graph query', '');
  const [unfolded, setUnfolded] = useRemembered('graph unfolded', false);

  const found = useMemo(
    () =>
      query.trim() ? [...live.nodes.values()].filter((node) => 'url' in node && matchesQuery(node, query)) : undefined,
    [live, query],
  );
  // A search brings discarded pages out of their fold.
  const wanted = useMemo(
    () => new Set([selectedId ?? '', ...((unfolded ? live.pages : found) ?? []).map(({ id }) => id)]),
    [live, found, unfolded, selectedId],
  );
  const layout = useLayout(live, width || 800, Number.POSITIVE_INFINITY, wanted);
  const matches = useMemo(
    () => found && new Set(found.flatMap(({ id }) => layout.markOf.get(id) ?? [])),
    [layout, found],
  );
  const selected = layout.marks.find((mark) => mark.id === selectedId);
  const zoom = useZoom(width, height, layout.shelves * SHELF_HEIGHT);

  function select(mark: Mark | undefined): void {
    setSelectedId(mark?.id);
    if (mark) zoom.reveal(mark);
  }
  useEffect(() => {
    const [first] = matches ?? [];
    if (first) zoom.reveal(first);
  }, [query]);

  function onSearchKey({ key }: KeyboardEvent): void {
    const marks = [...(matches ?? [])];
    if (key === 'Enter') select(marks[(marks.indexOf(selected as Mark) + 1) % marks.length]);
  }

  return (
    <div class="graph-view">
      <section class="card view" aria-label={t('view_graph')}>
        <div class="row toolbar">
          <input
            type="search"
            aria-label={t('search')}
            placeholder={t('search')}
            value={query}
            onKeyDown={onSearchKey}
            onInput={(event) => {
              setQuery(event.currentTarget.value);
              setSelectedId(undefined);
            }}
          />
          <span class="grow faint" role="status">
            {matches && plural('matches', matches.size)}
          </span>
          <label class="row">
            <input type="checkbox" checked={unfolded} onChange={(event) => setUnfolded(event.currentTarget.checked)} />
            {t('unfold')}
          </label>
          <button type="button" data-repeats aria-label={t('zoom_out')} onClick={() => zoom.zoomBy(1 / 1.3)}>
            −
          </button>
          <button type="button" data-repeats aria-label={t('zoom_in')} onClick={() => zoom.zoomBy(1.3)}>
            +
          </button>
          <button type="button" onClick={zoom.reset}>
            {t('zoom_reset')}
          </button>
        </div>
        <div ref={ref} class="fill" onWheel={zoom.onWheel}>
          {width > 0 && (
            <GraphCanvas
              {...{ layout, width, height, selected, matches }}
              onSelect={select}
              transform={zoom.transform}
              svgRef={zoom.svgRef}
            />
          )}
        </div>
        <Legend />
      </section>
      <div class="card view">
        <SelectionDetails live={live} mark={selected} />
      </div>
    </div>
  );
}
