import { linkVertical } from 'd3';
import { named, t } from '../text/messages';
import { BANDS, type Layout, type Link, type Mark, SHELF_HEIGHT, shelfOf } from './layout';
import { MarkShape, painted } from './mark-shape';

const curve = linkVertical<Link, Mark>()
  .source((link) => link.from)
  .target((link) => link.to)
  .x((mark) => mark.x)
  // Below the caption of a page.
  .y((mark) => mark.y + (mark.node.type === 'page' ? 58 : 0));

const arc = ({ from, to }: Link) =>
  `M${from.x} ${from.y}Q${(from.x + to.x) / 2} ${Math.min(from.y, to.y) - 56} ${to.x} ${to.y}`;

interface ShelfProps {
  layout: Layout;
  index: number;
  width: number;
  selected: Mark | undefined;
  /** If given, everything else is dimmed. */
  highlighted: ReadonlySet<Mark> | undefined;
}

/** One row of columns, with its four bands. */
export function Shelf({ layout, index, width, selected, highlighted }: ShelfProps) {
  const top = index * SHELF_HEIGHT;
  const isLit = (link: Link) => highlighted?.has(link.from) && highlighted.has(link.to);
  // Links between shelves would cross everything, so they appear only when highlighted.
  const links = layout.links.filter(
    (link) => shelfOf(link.from) === index && (shelfOf(link.to) === index || isLit(link)),
  );
  return (
    <>
      <g class="backdrop">
        {Object.entries(BANDS).map(([type, y]) => (
          <g key={type} transform={`translate(0 ${top + y})`}>
            {top + y > 0 && <line class={y === 0 ? 'shelf-edge' : 'band-edge'} x2={width} />}
            <text x={10} y={18}>
              {named('band', type)}
            </text>
          </g>
        ))}
        {links.map((link) => (
          <path
            key={`${link.from.id} ${link.to.id}`}
            {...painted(layout, link.from, `link ${link.type} ${highlighted && !isLit(link) ? 'dimmed' : ''}`)}
            d={link.type === 'opener' ? arc(link) : (curve(link) ?? '')}
          >
            {link.type === 'opener' && <title>{t('legend_opener')}</title>}
          </path>
        ))}
      </g>
      {layout.marks
        .filter((mark) => shelfOf(mark) === index)
        .map((mark) => (
          <MarkShape
            key={mark.id}
            layout={layout}
            mark={mark}
            selected={mark === selected}
            dimmed={highlighted?.has(mark) === false}
          />
        ))}
    </>
  );
}
