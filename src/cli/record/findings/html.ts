// A report as one page that needs no network and runs no script.
import type { Leak, LeakReport, Reading } from '../../leaks-api';
import { change, printable, readableBytes } from '../../terminal';
import { totalOf } from '../heaps';
import {
  errorAsText,
  growthLines,
  headlineOf,
  OUTSIDE_HEAP,
  rateAsText,
  symptomAsText,
  UNKNOWN_ORIGIN,
  unusedAsText,
} from './summary';

class Markup {
  constructor(readonly text: string) {}
}
type Content = Markup | string | number | false | undefined | Content[];

function asMarkup(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(asMarkup).join('');
  const text = content === false || content === undefined ? '' : String(content).replaceAll('\t', '  ');
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Whatever is put into it stays text, unless it came from here itself. */
const html = (parts: TemplateStringsArray, ...contents: Content[]) =>
  new Markup(parts.map((part, index) => part + asMarkup(contents[index])).join(''));

const STYLE = html`
  :root { color-scheme: light dark; --faint: light-dark(#5f6368, #a8adb4); --rule: light-dark(#d5d8dc, #44484d); }
  body { font: 15px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
  article { border: 1px solid var(--rule); border-radius: 8px; padding: 0 1rem; margin: 1rem 0; }
  dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .4rem 1rem; }
  dt, small { color: var(--faint); font-weight: normal; }
  dd, dd ul { margin: 0; padding: 0; list-style: none; }
  pre { margin: .3rem 0; padding: .4rem 0; overflow-x: auto; background: light-dark(#f4f5f7, #202326); }
  pre > * { display: block; padding: 0 .6rem; }
  mark { color: inherit; background: light-dark(#ffe9a8, #5b4a12); }
  td { padding-right: 1rem; vertical-align: top; }
  td:first-child { text-align: right; white-space: nowrap; }
  svg { width: 100%; font-size: 12px; fill: var(--faint); }
  line { stroke: var(--rule); }
  polyline { fill: none; stroke: currentColor; stroke-width: 2; }
  circle, g text { fill: currentColor; }`;

const PLOT = { width: 900, height: 240, left: 80, right: 730, top: 15, bottom: 210, lineHeight: 14 };
const COLOURS = ['#2f7de1', '#d9731a', '#2e9e6b', '#b25fd0'];

function plot(readings: Reading[]): Markup {
  const outside = Object.entries(OUTSIDE_HEAP).map(([field, name]) => ({
    name,
    values: readings.map((reading) => reading[field as keyof Reading] ?? 0),
  }));
  const lines = [{ name: 'Heap', values: readings.map(totalOf) }, ...outside].filter(({ values }) =>
    values.some(Boolean),
  );
  const most = Math.max(1, ...lines.flatMap(({ values }) => values));
  const end = readings.at(-1)?.seconds || 1;
  const x = (index: number) =>
    Math.round(PLOT.left + ((readings[index]?.seconds ?? 0) / end) * (PLOT.right - PLOT.left));
  const y = (bytes: number) => Math.round(PLOT.bottom - (bytes / most) * (PLOT.bottom - PLOT.top));
  const grid = [0, most / 2, most].map(
    (bytes) => html`<line x1="${PLOT.left}" x2="${PLOT.right}" y1="${y(bytes)}" y2="${y(bytes)}"/>
      <text x="${PLOT.left - 8}" y="${y(bytes) + 4}" text-anchor="end">${readableBytes(bytes)}</text>`,
  );
  const drawn = lines.map(
    ({ name, values }, line) => html`<g color="${COLOURS[line]}">
      <polyline points="${values.map((bytes, index) => `${x(index)},${y(bytes)} `)}"/>
      ${values.map((bytes, index) => html`<circle r="3" cx="${x(index)}" cy="${y(bytes)}"/>`)}
      <text x="${PLOT.right + 14}" y="${PLOT.top + 4 + line * PLOT.lineHeight}">${name}</text></g>`,
  );
  return html`<svg viewBox="0 0 ${PLOT.width} ${PLOT.height}" role="img" aria-label="Memory in use during the run">${grid}${drawn}
    <text x="${PLOT.left}" y="${PLOT.height - 10}">0 s</text>
    <text x="${PLOT.right}" y="${PLOT.height - 10}" text-anchor="end">${end.toFixed(1)} s</text></svg>`;
}

function placeWithSource(place: string, { excerpts }: LeakReport): Markup {
  const excerpt = Object.hasOwn(excerpts, place) ? excerpts[place] : undefined;
  const lines = excerpt?.lines.map((code, index) => {
    const text = `${String(excerpt.firstLine + index).padStart(5)}  ${code}`;
    return excerpt.firstLine + index === excerpt.line ? html`<mark>${text}</mark>` : html`<span>${text}</span>`;
  });
  return html`<code>${place}</code>${lines && html`<pre>${lines}</pre>`}`;
}

const list = (items: string[]) => html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`;

function article(leak: Leak, report: LeakReport): Markup {
  const { kind, name, origin, where, handler, flows, callers, path, symptoms } = leak;
  const rows: [string, Content][] = [
    ['Origin', origin ? placeWithSource(origin, report) : UNKNOWN_ORIGIN],
    ['At', where !== '' && where !== origin && placeWithSource(where, report)],
    ['Handler', handler],
    ['Called from', callers && list(callers)],
    ['In flow', flows?.join(', ')],
    ['Held by', path.join(' > ')],
    ['With', symptoms.length > 0 && list(symptoms.map(symptomAsText))],
  ];
  return html`<article><h3>${kind}: ${name} <small>${rateAsText(leak, report.per)}</small></h3>
    <dl>${rows.map(([label, content]) => content && html`<dt>${label}</dt><dd>${content}</dd>`)}</dl></article>`;
}

export function reportAsHtml(report: LeakReport): string {
  const { url, leaks, allowed, unusedPatterns, pageErrors, readings, functions, repeats, status, reasons } = report;
  const rows = functions.map(
    ({ bytes, name, source }) => html`<tr><td>${change(bytes)}<td>${name}<td><code>${source}</code>`,
  );
  const [heapLine, ...parts] = growthLines(readings);
  return html`<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Headroom: ${url}</title><style>${STYLE}</style>
<main><h1>Memory of ${url}</h1>
${repeats > 0 && html`<p>The steps were repeated ${repeats} times.</p>`}
${status !== 0 && html`<p><strong>The check failed.</strong></p>`}${reasons.map((reason) => html`<p>${reason}</p>`)}
${leaks.length > 0 ? html`<h2>Leaks</h2>` : html`<p><strong>${headlineOf(report)}</strong></p>`}
${leaks.map((leak) => article(leak, report))}
${allowed.length > 0 && html`<h2>Allowed</h2>${allowed.map((leak) => article(leak, report))}`}
${unusedPatterns.map((pattern) => html`<p>${unusedAsText(pattern)}</p>`)}
${pageErrors.length > 0 && html`<h2>The page threw</h2>${list(pageErrors.map(errorAsText))}`}
<h2>Memory in use</h2>${plot(readings)}<p>${heapLine}</p>${list(parts)}
${rows.length > 0 && html`<h2>Functions that grew</h2><table>${rows}</table>`}
</main></html>
`.text;
}
