// What the user is asked before an action that may lose work.
import type { PageView } from '../../services/views';
import { Question } from '../parts/dialog';
import { clip, titleOf } from '../text/format';
import { plural, t } from '../text/messages';
import { reasonsText } from './tab-status';
import { fieldNames } from './typed-text';

const MOST_NAMED = 50;

interface Answers {
  onConfirm(): void;
  onClose(): void;
}

function Title({ tab }: { tab: PageView }) {
  return (
    <p class="one-line" dir="auto">
      {titleOf(tab)}
    </p>
  );
}

export function DiscardQuestion({ tab, reasons, ...answers }: Answers & { tab: PageView; reasons: string[] }) {
  return (
    <Question title={t('confirm_title')} confirmLabel={t('confirm_discard')} {...answers}>
      <Title tab={tab} />
      <p>{t('confirm_body', reasonsText(reasons, tab))}</p>
      {tab.unheldFields.length > 0 && <p class="warning">{t('confirm_unheld', fieldNames(tab.unheldFields))}</p>}
    </Question>
  );
}

export function FreezeQuestion({ tab, reasons, ...answers }: Answers & { tab: PageView; reasons: string[] }) {
  return (
    <Question title={t('confirm_freeze_title')} confirmLabel={t('confirm_freeze')} {...answers}>
      <Title tab={tab} />
      <p>{t('confirm_freeze_body', reasonsText(reasons, tab))}</p>
    </Question>
  );
}

function TabsWithReasons({ tabs }: { tabs: { tab: PageView; reasons: string[] }[] }) {
  return (
    <ul>
      {tabs.slice(0, MOST_NAMED).map(({ tab, reasons }) => (
        <li key={tab.id}>
          <bdi>{clip(titleOf(tab), 50)}</bdi>: <span class="faint">{reasonsText(reasons, tab)}</span>
        </li>
      ))}
      {tabs.length > MOST_NAMED && <li>{t('and_more', tabs.length - MOST_NAMED)}</li>}
    </ul>
  );
}

export function CloseQuestion({ tabs, ...answers }: Answers & { tabs: { tab: PageView; reasons: string[] }[] }) {
  return (
    <Question title={t('close_title')} confirmLabel={t('close_anyway')} {...answers}>
      <p>{plural('close_body', tabs.length)}</p>
      <TabsWithReasons tabs={tabs} />
    </Question>
  );
}

export function DoubtQuestion({ tabs, ...answers }: Answers & { tabs: PageView[] }) {
  const unheld = [...new Set(tabs.flatMap(({ unheldFields }) => unheldFields))];
  return (
    <Question title={t('doubt_title')} confirmLabel={t('doubt_include')} {...answers}>
      <p>{plural('bulk_doubt', tabs.length)}</p>
      <TabsWithReasons tabs={tabs.map((tab) => ({ tab, reasons: ['maybe-unsaved'] }))} />
      {unheld.length > 0 && <p class="warning">{t('confirm_unheld', fieldNames(unheld))}</p>}
    </Question>
  );
}
