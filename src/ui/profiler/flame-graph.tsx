import { max } from 'd3';
import { useState } from 'preact/hooks';
import type { FlameBox } from '../../profile/reports/flame';
import { clip } from '../text/format';
import { t } from '../text/messages';
import { formatAmount } from './amounts';

const ROW_HEIGHT = 25;

/** Callers above, callees below. Choosing a box widens it to the full view; choosing it again goes back. */
export function FlameGraph({ boxes, unit, isComparison }: { boxes: FlameBox[]; unit: string; isComparison: boolean }) {
  const [chosen, choose] = useState<FlameBox>();
  const { left, width } = chosen && boxes.includes(chosen) ? chosen : { left: 0, width: 1 };
  const hueOf = (box: FlameBox) =>
    isComparison
      ? box.value < 0
        ? 2
        : 7
      : [...box.name.slice(0, 12)].reduce((sum, letter) => sum + letter.charCodeAt(0), 0) % 8;
  if (boxes.length === 0) return <p class="empty">{t('no_samples')}</p>;
  return (
    <div class="fill scroll">
      <div class="flame" style={{ height: `${((max(boxes, (box) => box.depth) ?? 0) + 1) * ROW_HEIGHT}px` }}>
        {boxes.map((box) => {
          const [from, to] = [
            Math.max((box.left - left) / width, 0),
            Math.min((box.left + box.width - left) / width, 1),
          ];
          const label = `${clip(box.name)}: ${formatAmount(box.value, unit)}`;
          const style = { top: `${box.depth * ROW_HEIGHT}px`, left: `${from * 100}%`, width: `${(to - from) * 100}%` };
          return (
            to - from > 1e-6 && (
              <button
                key={`${box.depth} ${box.left}`}
                type="button"
                class={`hue-${hueOf(box)}`}
                style={style}
                title={label}
                onClick={() => choose(box === chosen ? undefined : box)}
              >
                {label}
              </button>
            )
          );
        })}
      </div>
    </div>
  );
}
