import { curveBasis, greatest, line, max } from 'd3';
import { useEffect, useRef } from 'preact/hooks';
import type { CallGraph } from '../../profile/reports/call-graph';
import { clip } from '../text/format';
import { t } from '../text/messages';
import { formatAmount } from './amounts';

const curve = line<{ x: number; y: number }>(
  ({ x }) => x,
  ({ y }) => y,
).curve(curveBasis);

/** Darker boxes hold more themselves. Thicker arrows carry more, and dashed ones pass through functions not shown. */
export function CallGraphView({ graph, unit }: { graph: CallGraph; unit: string }) {
  const region = useRef<HTMLElement>(null);
  useEffect(() => {
    // A large graph opens on the function that holds the most.
    const largest = greatest(graph.nodes, ({ flat }) => Math.abs(flat));
    const view = region.current;
    if (largest) view?.scrollTo(largest.x - view.clientWidth / 2, largest.y - view.clientHeight / 2);
  }, [graph]);
  if (graph.nodes.length === 0) return <p class="empty">{t('no_samples')}</p>;
  const heaviest = max(graph.edges, ({ weight }) => Math.abs(weight)) ?? 1;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard
    <section ref={region} class="fill scroll" aria-label={t('report_calls')} tabIndex={0}>
      <svg class="calls" width={graph.width} height={graph.height} role="img" aria-label={t('calls_label')}>
        <marker
          id="arrow"
          viewBox="0 0 8 8"
          refX={7}
          refY={4}
          markerWidth={11}
          markerHeight={11}
          markerUnits="userSpaceOnUse"
          orient="auto"
        >
          <path d="M0 0L8 4 0 8Z" />
        </marker>
        {graph.edges.map(({ from, to, weight, residual, points, x, y }) => (
          <g key={`${from} ${to}`}>
            <path
              class="call"
              d={curve(points) ?? ''}
              stroke-width={1 + (4 * Math.abs(weight)) / heaviest}
              stroke-dasharray={residual ? '5 4' : undefined}
              marker-end="url(#arrow)"
            />
            <text x={x} y={y} dy="0.35em">
              {formatAmount(weight, unit)}
            </text>
          </g>
        ))}
        {graph.nodes.map(({ id, name, flat, cum, flatShare, x, y, width, height }) => (
          <g key={id} transform={`translate(${x} ${y})`}>
            <title>{clip(name, 500)}</title>
            <rect
              x={-width / 2}
              y={-height / 2}
              width={width}
              height={height}
              rx={6}
              style={{ fill: `color-mix(in srgb, var(--accent) ${5 + 40 * Math.sqrt(flatShare)}%, var(--surface))` }}
            />
            <text y={-3}>{clip(name, 28)}</text>
            <text y={13}>{t('calls_amounts', formatAmount(flat, unit), formatAmount(cum, unit))}</text>
          </g>
        ))}
      </svg>
    </section>
  );
}
