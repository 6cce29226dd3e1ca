import { line, max, scaleLinear, schemeTableau10 } from 'd3';

/** An SVG of reloads against mean memory, one line for each policy. */
export function plot(title, curves, mostMB) {
  const shown = Object.entries(curves).map(([name, points]) => [name, points.toSorted((a, b) => a.meanMB - b.meanMB)]);
  const x = scaleLinear([0, mostMB], [60, 700]);
  const y = scaleLinear(
    [
      0,
      max(
        shown.flatMap(([, points]) => points),
        (point) => point.reloads,
      ),
    ],
    [370, 50],
  ).nice();
  const path = line(
    (point) => x(point.meanMB),
    (point) => y(point.reloads),
  );
  const text = (left, top, content, extra = '') => `<text x="${left}" y="${top}" ${extra}>${content}</text>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 420" font-family="sans-serif" font-size="12">
<rect width="720" height="420" fill="#fff"/>
${text(60, 26, title.replace(/[<&]/g, ' '), 'font-size="15"')}
${y
  .ticks(6)
  .map((tick) => `<path d="M60 ${y(tick)}H700" stroke="#ddd"/>${text(52, y(tick) + 4, tick, 'text-anchor="end"')}`)
  .join('')}
${x
  .ticks(8)
  .map((tick) => text(x(tick), 388, tick, 'text-anchor="middle"'))
  .join('')}
${text(380, 410, 'Mean resident memory, MB', 'text-anchor="middle"')}
${text(-210, 18, 'Reloads', 'text-anchor="middle" transform="rotate(-90)"')}
${shown.map(([name, points], i) => `<path d="${path(points)}" fill="none" stroke="${schemeTableau10[i]}" stroke-width="2.5"/>${text(520, 70 + 18 * i, name, `fill="${schemeTableau10[i]}" font-weight="bold"`)}`).join('\n')}
</svg>\n`;
}
