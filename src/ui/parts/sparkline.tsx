import { extent, line, scaleLinear } from 'd3';
import { formatBytes, formatDuration } from '../text/format';
import { t } from '../text/messages';

const [WIDTH, HEIGHT] = [96, 26];

/** A small plot of bytes over time. */
export function Sparkline({ points }: { points: [at: number, bytes: number][] }) {
  const [times, sizes] = ([0, 1] as const).map((axis) => extent(points, (point) => point[axis])) as [
    [number, number],
    [number, number],
  ];
  const [x, y] = [scaleLinear(times, [2, WIDTH - 2]), scaleLinear(sizes, [HEIGHT - 2, 2])];
  const path = line<[number, number]>(
    ([at]) => x(at),
    ([, bytes]) => y(bytes),
  );
  return (
    <svg class="sparkline" width={WIDTH} height={HEIGHT} role="img">
      <title>{t('leak_plot', formatBytes(sizes[0]), formatBytes(sizes[1]), formatDuration(times[1] - times[0]))}</title>
      <path d={path(points) ?? ''} />
    </svg>
  );
}
