import type { Analysis } from '../../profile/analysis';
import { FileButton } from '../parts/file-button';
import { clip } from '../text/format';
import { t } from '../text/messages';

/** Says where the frames without names are, and takes the programs or source maps that can name them. */
export function NamingBar({ analysis, onFiles }: { analysis: Analysis; onFiles(files: File[]): void }) {
  const { named, total, missingModules } = analysis.addresses;
  if (['v8', 'timeline', 'snapshot'].includes(analysis.format)) {
    return (
      <div class="row toolbar naming">
        <span class="grow faint one-line">{t('profiler_source_maps')}</span>
        <FileButton multiple small label={t('profiler_add_source_map')} onFiles={onFiles} />
      </div>
    );
  }
  if (total === 0) return null;
  const missing = missingModules.length > 0 ? t('profiler_names_missing', clip(missingModules.join(', '))) : '';
  return (
    <div class="row toolbar naming">
      <span class="grow faint one-line" role="status" title={missing}>
        {t('profiler_names', named, total)} {missing}
      </span>
      <FileButton multiple small label={t('profiler_add_program')} onFiles={onFiles} />
    </div>
  );
}
