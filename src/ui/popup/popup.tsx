import { render } from 'preact';
import { useState } from 'preact/hooks';
import { GraphCanvas } from '../graph/graph-canvas';
import { columnsPerShelf, SHELF_HEIGHT } from '../graph/layout';
import { NodeDetails } from '../graph/node-details';
import { useLayout } from '../graph/use-layout';
import { LiveGate } from '../live/live-gate';
import type { Live } from '../live/use-live';
import { formatBytes } from '../text/format';
import { named, t } from '../text/messages';
import '../theme.css';
import './popup.css';

const GRAPH_WIDTH = 758;
const NONE = new Set<string>();

function Popup({ live }: { live: Live }) {
  const [selectedId, select] = useState<string>();
  const layout = useLayout(live, GRAPH_WIDTH, columnsPerShelf(GRAPH_WIDTH), NONE);
  const selected = layout.marks.find((mark) => mark.id === selectedId);
  const { system } = live;
  return (
    <main>
      <header>
        <h1>{t('free_of', formatBytes(system.availableBytes), formatBytes(system.totalBytes))}</h1>
        <p class="faint">{named('pressure', system.pressureStatus)}</p>
      </header>
      <div class="card">
        <GraphCanvas
          layout={layout}
          width={GRAPH_WIDTH}
          height={SHELF_HEIGHT}
          selected={selected}
          onSelect={(mark) => select(mark?.id)}
        />
      </div>
      <div class="card">
        <NodeDetails node={selected && !selected.fold ? selected.node : system} />
      </div>
    </main>
  );
}

render(<LiveGate>{(live) => <Popup live={live} />}</LiveGate>, document.body);
