import type { Column, ColumnChoice } from '../../settings/importers/imported';
import { clip } from '../text/format';
import { t } from '../text/messages';

/** Which column of an imported table holds the sites. Each is shown with its first few. */
export function ColumnChooser({ choice, onChoose }: { choice: ColumnChoice; onChoose(column: Column): void }) {
  const option = (column: Column, name: string, examples: string[] = []) => (
    <label key={column} class="row">
      <input type="radio" name="column" checked={choice.chosen === column} onChange={() => onChoose(column)} />
      <bdi>{name}</bdi>
      <bdi class="grow one-line faint">{examples.map((example) => clip(example, 60)).join(', ')}</bdi>
    </label>
  );
  return (
    <fieldset class="column-chooser">
      <legend>{t('import_column')}</legend>
      {choice.isUnclear && <p>{t('import_column_unclear')}</p>}
      {choice.columns.map(({ index, heading, examples }) =>
        option(index, clip(heading, 24) || t('import_column_number', index + 1), examples),
      )}
      {option('all', t('import_column_all'))}
    </fieldset>
  );
}
