import { useLayoutEffect, useRef } from 'preact/hooks';
import type { RetainingPath } from '../../profile/reports/retaining-path';
import { clip, fileAndLine } from '../text/format';
import { t } from '../text/messages';
import { formatAmount } from './amounts';
import { ClassName } from './class-name';

/** The references from a root to one object of a class. A class that only the base has comes with no path. */
export function RetainingPathView({
  className,
  path,
  onClose,
}: {
  className: string;
  path: RetainingPath | undefined;
  onClose(): void;
}) {
  const title = t('path_title', clip(className, 60));
  const list = useRef<HTMLOListElement>(null);
  // A path starts in the engine, and the page's own names are at its end.
  useLayoutEffect(() => {
    if (list.current) list.current.scrollTop = list.current.scrollHeight;
  }, [path?.steps.at(-1)?.id]);
  return (
    <section class="retaining-path" aria-label={title}>
      <div class="row">
        <strong class="one-line">{title}</strong>
        <span class="grow faint one-line">{path && t('path_held_alike', path.heldAlike, path.objects)}</span>
        <button type="button" class="small" onClick={onClose}>
          {t('close')}
        </button>
      </div>
      {path?.steps.length ? (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a list that scrolls must be reachable by keyboard
        <ol ref={list} class="scroll" tabIndex={0}>
          {path.steps.map(({ reference, name, place, id, retained, skipped }) => (
            <li key={id}>
              {skipped > 0 && <p class="skipped faint">{t('path_skipped', skipped)}</p>}
              <span class="number">{formatAmount(retained, 'bytes')}</span>
              <span class="one-line" title={`${reference} ${name} ${place}`}>
                {reference && (
                  <>
                    <bdi class="reference">{clip(reference, 80)}</bdi>
                    {' → '}
                  </>
                )}
                <ClassName name={name} /> <span class="faint">@{id}</span> <bdi class="faint">{fileAndLine(place)}</bdi>
              </span>
            </li>
          ))}
        </ol>
      ) : (
        <p class="faint">{t(path ? 'path_only_weak' : 'path_no_objects')}</p>
      )}
      {path?.source && (
        <p class="one-line" title={path.source}>
          {t('path_source', fileAndLine(path.source))}
        </p>
      )}
    </section>
  );
}
