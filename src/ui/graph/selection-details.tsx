import { useState } from 'preact/hooks';
import { InvestigateButton } from '../investigate/investigate-button';
import type { Live } from '../live/use-live';
import { useTabActions } from '../tabs/tab-actions';
import { KeepButton, NothingToLoseButton, TabButtons } from '../tabs/tab-buttons';
import { ruleText, tabExplanation } from '../tabs/tab-status';
import { clip, formatCost } from '../text/format';
import { t } from '../text/messages';
import type { Mark } from './layout';
import { NodeDetails } from './node-details';
import { markLabel, nodeName } from './node-names';

/** The describers of the selected node and, for a page, what can be done with it. */
export function SelectionDetails({ live, mark }: { live: Live; mark: Mark | undefined }) {
  const actions = useTabActions();
  const [memberId, setMemberId] = useState('');
  if (mark?.fold) {
    return (
      <div class="empty">
        <h2>{markLabel(mark)}</h2>
        <a href="dashboard.html#tabs" target={location.pathname.includes('dashboard') ? undefined : '_blank'}>
          {t('see_all_tabs')}
        </a>
      </div>
    );
  }
  const node = mark?.members.find(({ id }) => id === memberId) ?? mark?.node ?? live.system;
  return (
    <NodeDetails node={node}>
      {mark && mark.members.length > 1 && (
        <select
          aria-label={t('which_node', mark.members.length)}
          value={node.id}
          onChange={(event) => setMemberId(event.currentTarget.value)}
        >
          {mark.members.map((member, i) => (
            <option key={member.id} value={member.id}>
              {i + 1}/{mark.members.length} {clip(nodeName(member), 30)}
            </option>
          ))}
        </select>
      )}
      {node.type === 'page' && (
        <>
          <p>
            {node.state !== 'discarded' && <strong>{formatCost(node)} </strong>}
            {tabExplanation(node)}
          </p>
          {node.rule && <p class="faint">{ruleText(node.rule)}</p>}
          <div class="row wrap">
            <button type="button" class="small" onClick={() => actions.show(node)}>
              {t('go_to_tab')}
            </button>
            <KeepButton tab={node} />
            <InvestigateButton tab={node} />
            <NothingToLoseButton tab={node} />
            <TabButtons tab={node} canFreeze={live.system.canFreeze} />
          </div>
        </>
      )}
    </NodeDetails>
  );
}
