import { extent, line, scaleLinear } from 'd3';
import { useSize } from '../parts/use-size';

type Point = [at: number, value: number];

/** One figure over time, between its own lowest and highest values. */
export function SeriesPlot({
  label,
  points,
  format,
}: {
  label: string;
  points: Point[];
  format(value: number): string;
}) {
  const { ref, width, height } = useSize();
  const [first = 0, last = 0] = [points[0]?.[1], points.at(-1)?.[1]];
  const [low = 0, high = 0] = extent(points, ([, value]) => value);
  // Noise would otherwise fill the plot.
  const span = Math.max(high - low, high / 10, 1);
  const x = scaleLinear([points[0]?.[0] ?? 0, points.at(-1)?.[0] ?? 0], [10, width - 10]);
  const y = scaleLinear([low, low + span], [height - 8, 8]);
  const path = line<Point>(
    ([at]) => x(at),
    ([, value]) => y(value),
  );
  return (
    <div class="card view">
      <div class="row toolbar">
        <h2 class="grow">{label}</h2>
        <span>{points.length > 0 && `${format(first)} → ${format(last)}`}</span>
      </div>
      <div ref={ref} class="fill">
        <svg class="chart" width={width} height={height} role="img" aria-label={label}>
          <path class="series" d={path(points) ?? ''} />
        </svg>
      </div>
    </div>
  );
}
