import type { NodeType } from '../../graph/nodes';
import type { TabState } from '../../services/views';
import { faviconUrl } from '../parts/favicon';
import { StandingMark, standingOf } from '../tabs/standing';
import { titleOf } from '../text/format';
import { t } from '../text/messages';
import { textWidth } from '../text/text-width';
import { type Layout, type Mark, NARROWEST_COLUMN } from './layout';
import { markCost, markLabel } from './node-names';

/** The class and the style that give an element the colour of a mark's process. */
export function painted({ colours }: Layout, { processId }: Mark, classes: string) {
  const colour = processId === null ? undefined : colours.get(processId);
  return {
    class: colour ? `${classes} painted` : classes,
    style: colour && { '--turn': `${colour.hue}`, '--shade': `${colour.shade}` },
  };
}

const graphemes = new Intl.Segmenter();
const captions = new Map<string, string>();

/** As much of a title as fits a column. Letters differ too much in width between scripts to go by their number. */
function caption(title: string): string {
  const fits = (text: string) => textWidth(10.5, text) <= NARROWEST_COLUMN - 6;
  const letters = () => [...graphemes.segment(title.slice(0, 30))].map(({ segment }) => segment);
  const shortened = (kept: string[]): string =>
    kept.length < 2 || fits(`${kept.join('')}…`) ? `${kept.join('')}…` : shortened(kept.slice(0, -1));
  if (!captions.has(title)) captions.set(title, fits(title) ? title : shortened(letters().slice(0, 16)));
  return captions.get(title) as string;
}

export const markElementId = (mark: Mark) => `mark-${mark.id.replace(/\W/g, '-')}`;

/** Type is told by outline and state by line style, so neither depends on colour. */
export function Shape({ type, state, radius: r }: { type: NodeType; state?: TabState; radius: number }) {
  if (type === 'frame') return <rect class="shape solid" x={-r} y={-r} width={2 * r} height={2 * r} rx={1.5} />;
  if (type === 'worker') return <path class="shape solid" d={`M0 ${-r}L${r} 0 0 ${r} ${-r} 0Z`} />;
  if (type === 'process') {
    const [x, y] = [r * 0.87, r / 2];
    return <path class="shape solid" d={`M0 ${-r}L${x} ${-y}V${y}L0 ${r} ${-x} ${y}V${-y}Z`} />;
  }
  return (
    <>
      {state === 'active' && <circle class="ring" r={r + 3.5} />}
      <circle class={`shape ${state}`} r={r} />
      {state === 'frozen' && <path class="pause" d={`M${r - 2} ${-r}v8m4 0v-8`} />}
    </>
  );
}

function PageCaption({ mark }: { mark: Mark }) {
  const { node, fold, members } = mark;
  const count = members.length;
  if (node.type !== 'page') return null;
  return (
    <>
      {fold ? (
        <text dy="0.35em">{t('number', count)}</text>
      ) : (
        <image href={faviconUrl(node.url)} x={-6} y={-6} width={12} height={12} />
      )}
      <text y={41}>{fold ? t(`fold_${fold}_short`) : caption(titleOf(node))}</text>
      {mark.bytes !== null && node.state !== 'discarded' && (
        <text y={54} class="faint">
          {markCost(mark)}
        </text>
      )}
    </>
  );
}

export function MarkShape({
  layout,
  mark,
  selected,
  dimmed,
}: {
  layout: Layout;
  mark: Mark;
  selected: boolean;
  dimmed: boolean;
}) {
  const { node, radius, members, fold } = mark;
  const count = members.length;
  const state = node.type !== 'page' ? undefined : fold === 'smaller' ? 'hidden' : node.state;
  const standing = node.type === 'page' && !fold && standingOf(node);
  return (
    <g
      id={markElementId(mark)}
      role="option"
      aria-selected={selected}
      data-id={mark.id}
      data-type={node.type}
      {...painted(layout, mark, dimmed ? 'mark dimmed' : 'mark')}
      transform={`translate(${mark.x} ${mark.y})`}
    >
      <title>{markLabel(mark)}</title>
      <circle class="halo" r={Math.max(radius + 6, 9)} />
      <Shape type={node.type} state={state} radius={radius} />
      <PageCaption mark={mark} />
      {standing && <StandingMark standing={standing} offset={Math.max(radius * 0.75, 10)} />}
      {count > 1 && !fold && (
        <text class="count" x={radius + 1} y={-radius}>
          {t('number', count)}
        </text>
      )}
    </g>
  );
}
