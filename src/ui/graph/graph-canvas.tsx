import { range, type ZoomTransform, zoomIdentity } from 'd3';
import type { Ref } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { t } from '../text/messages';
import './graph.css';
import { type Layout, type Mark, SHELF_HEIGHT } from './layout';
import { markElementId } from './mark-shape';
import { markAfterKey, neighbourhood } from './navigation';
import { Shelf } from './shelf';

interface GraphCanvasProps {
  layout: Layout;
  width: number;
  height: number;
  selected: Mark | undefined;
  onSelect(mark: Mark | undefined): void;
  /** Search results, lit while nothing is selected. */
  matches?: ReadonlySet<Mark>;
  transform?: ZoomTransform;
  svgRef?: Ref<SVGSVGElement>;
}

/** Draws the shelves that are in sight. To a keyboard or screen reader it is a list box of nodes. */
export function GraphCanvas(props: GraphCanvasProps) {
  const { layout, width, height, selected, onSelect, matches, transform = zoomIdentity } = props;
  const highlighted = useMemo(
    () => (selected ? neighbourhood(layout, selected) : matches),
    [layout, selected, matches],
  );
  const first = Math.max(0, Math.floor(transform.invertY(0) / SHELF_HEIGHT));
  const end = Math.min(layout.shelves, Math.ceil(transform.invertY(height) / SHELF_HEIGHT));

  // A shelf's element is made once, so panning redraws only the shelves that come into sight.
  const shelves = useMemo(
    () =>
      range(layout.shelves).map((index) => <Shelf key={index} {...{ layout, index, width, selected, highlighted }} />),
    [layout, width, selected, highlighted],
  );

  useLayoutEffect(() => {
    if (performance.getEntriesByName('graph-drawn').length > 0) return;
    // The task after the next frame's callbacks runs once that frame is painted.
    requestAnimationFrame(() => setTimeout(() => performance.mark('graph-drawn')));
  }, []);

  function onKeyDown(event: KeyboardEvent) {
    const next = markAfterKey(layout, selected, event.key);
    if (!next && !(event.key === 'Escape' && selected)) return;
    event.preventDefault();
    if (next !== selected) onSelect(next);
  }

  function onClick(event: MouseEvent) {
    const id = (event.target as Element).closest<SVGElement>('.mark')?.dataset.id;
    onSelect(layout.marks.find((mark) => mark.id === id));
  }

  const selectedInSight = selected && selected.y >= first * SHELF_HEIGHT && selected.y < end * SHELF_HEIGHT;
  return (
    <div
      class="graph"
      role="listbox"
      tabIndex={0}
      aria-label={t('graph_label')}
      aria-activedescendant={selectedInSight ? markElementId(selected) : undefined}
      onKeyDown={onKeyDown}
      onClick={onClick}
    >
      <svg ref={props.svgRef} width={width} height={height} role="presentation">
        <g transform={transform.toString()}>{shelves.slice(first, end)}</g>
      </svg>
    </div>
  );
}
