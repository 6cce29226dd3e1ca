import { area, curveStepAfter, line, max, scaleLinear, scaleTime } from 'd3';
import { MB } from '../../memory/units';
import { formatBytes, formatTime } from '../text/format';

export type ChartPoint = [at: number, bytes: number];

interface MemoryChartProps {
  label: string;
  points: readonly ChartPoint[];
  events?: readonly { at: number; text: string }[];
  width: number;
  height: number;
}

/** Bytes over time, with events marked along the bottom. */
export function MemoryChart({ label, points, events = [], width, height }: MemoryChartProps) {
  const [start, end] = [points[0]?.[0] ?? 0, points.at(-1)?.[0] ?? 0];
  const x = scaleTime([start, end], [64, width - 28]);
  const most = max(points, ([, bytes]) => bytes) || MB;
  // Ticks are round in the unit that they are shown in.
  const unit = most >= 2048 * MB ? 1024 * MB : MB;
  const y = scaleLinear([0, most / unit], [height - 32, 12]).nice(4);
  const [left, top] = [([at]: ChartPoint) => x(at), ([, bytes]: ChartPoint) => y(bytes / unit)];
  return (
    <svg class="chart" width={width} height={height} role="img" aria-label={label}>
      {y.ticks(4).map((tick) => (
        <g key={tick} transform={`translate(0 ${y(tick)})`}>
          <line class="grid" x1={64} x2={width - 28} />
          <text x={58} dy="0.35em" text-anchor="end">
            {formatBytes(tick * unit)}
          </text>
        </g>
      ))}
      {x.ticks(Math.max(2, width / 160)).map((tick) => (
        <text key={+tick} x={x(tick)} y={height - 6} text-anchor="middle">
          {formatTime(+tick, end - start < 600_000)}
        </text>
      ))}
      <path class="area" d={area(left, y(0), top).curve(curveStepAfter)(points) ?? ''} />
      <path class="series" d={line(left, top).curve(curveStepAfter)(points) ?? ''} />
      {events
        .filter(({ at }) => at >= start && at <= end)
        .map(({ at, text }) => (
          <path key={`${at} ${text}`} class="event" d={`M${x(at)} ${y(0) + 2}l5 8h-10z`}>
            <title>{text}</title>
          </path>
        ))}
    </svg>
  );
}
