/** Records a real memory-infra trace over the test's own DevTools connection. */
export async function recordMemoryTrace(targets) {
  const events = [];
  const collect = ({ value }) => events.push(...value);
  targets.connection.on('Tracing.dataCollected', collect);
  const complete = new Promise((resolve) => targets.connection.once('Tracing.tracingComplete', resolve));
  await targets.send('Tracing.start', {
    traceConfig: {
      includedCategories: ['disabled-by-default-memory-infra'],
      excludedCategories: ['*'],
      memoryDumpConfig: { triggers: [] },
    },
  });
  await targets.send('Tracing.requestMemoryDump', { levelOfDetail: 'detailed' });
  await targets.send('Tracing.end');
  await complete;
  targets.connection.off('Tracing.dataCollected', collect);
  return events;
}
