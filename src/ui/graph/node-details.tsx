import type { ComponentChildren } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Description } from '../../graph/describers';
import { remote } from '../../services/remote';
import type { NodeView } from '../../services/views';
import { clip, formatBytes, formatPercent } from '../text/format';
import { named, t } from '../text/messages';
import { nodeName } from './node-names';

function describedValue(key: string, value: Description[string]): string {
  if (value === null) return t('unknown');
  if (typeof value === 'boolean') return t(value ? 'yes' : 'no');
  if (typeof value === 'string') return clip(value, 300);
  if (key.endsWith('Bytes')) return formatBytes(value);
  if (key.endsWith('Load')) return formatPercent(value, 1);
  return key.endsWith('Id') ? String(value) : t('number', value);
}

const inWords = (key: string) => key.replace(/Bytes$/, '').replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

/** What the describers say about a node. */
export function NodeDetails({ node, children }: { node: NodeView; children?: ComponentChildren }) {
  const [described, setDescribed] = useState<{ id: string; sections: Record<string, Description> }>();
  useEffect(() => {
    const { id } = node;
    // A node that has just left is not found, and the next update closes this panel.
    const load = () =>
      remote('graph')
        .describe(id)
        .then(
          (sections) => setDescribed({ id, sections }),
          () => undefined,
        );
    void load();
    const interval = setInterval(load, 1000);
    return () => clearInterval(interval);
  }, [node.id]);

  return (
    <section class="details" aria-label={t('details')}>
      <header>
        <p class="faint">{named('node', node.type)}</p>
        <h2 class="one-line" dir="auto">
          {nodeName(node)}
        </h2>
        {children}
      </header>
      <div class="describers">
        {Object.entries(described?.id === node.id ? described.sections : {}).map(([name, description]) => (
          <div key={name}>
            <h3>{name}</h3>
            <dl>
              {Object.entries(description).map(([key, value]) => (
                <div key={key}>
                  <dt>{inWords(key)}</dt>
                  <dd dir="auto">{describedValue(key, value)}</dd>
                </div>
              ))}
            </dl>
          </div>
        ))}
      </div>
    </section>
  );
}
