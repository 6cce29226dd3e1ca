import type { NodeView } from '../../services/views';
import { standingName, standingOf } from '../tabs/standing';
import { clip, formatCost, titleOf } from '../text/format';
import { named, plural, t } from '../text/messages';
import type { Mark } from './layout';

export function nodeName(node: NodeView): string {
  if (node.type === 'page') return titleOf(node);
  if (node.type === 'process') return t('process_named', String(node.processId));
  return node.type === 'system' ? t('node_system') : clip(node.url);
}

export function markCost({ node, members, bytes }: Mark): string {
  const isLowerBound = [node, ...members].some((one) => one.type !== 'system' && one.isLowerBound);
  return formatCost({ memoryBytes: bytes, memorySource: node.memorySource, isLowerBound });
}

export function markLabel(mark: Mark): string {
  const { node, members, fold } = mark;
  const count = members.length;
  if (fold) return plural(`fold_${fold}`, count);
  const parts = [
    node.type === 'frame' && node.cached ? t('node_cached_frame') : named('node', node.type),
    nodeName(node),
    count > 1 && t('and_more', count - 1),
  ];
  const standing = node.type === 'page' && standingOf(node);
  return [
    ...parts,
    node.type === 'page' && named('state', node.state),
    standing && standingName(standing, [node]),
    markCost(mark),
  ]
    .filter(Boolean)
    .join(', ');
}
