// DevTools' own snapshot reader, as an independent oracle.
import { createReadStream, openAsBlob } from 'node:fs';
import { parse } from 'heap-snapshot-toolkit';
import { openFile } from '../../src/profile/open-file';
import { select } from '../../src/profile/reports/selection';
import { topRows } from '../../src/profile/reports/top';

export const readWithDevTools = (path) => parse(createReadStream(path, 'utf8'));

/** How many objects and classes were compared, and those whose retained size differs between the two readers. */
export async function compareWithDevTools(path) {
  const { heap, profile } = await openFile(await openAsBlob(path));
  const theirs = await readWithDevTools(path);
  const objects = [];
  heap.retained.forEach((ours, node) => {
    const devTools = theirs.retainedSizes[node];
    if (ours !== devTools) objects.push({ name: heap.classes.names[heap.classes.classOf[node]], ours, devTools });
  });

  // DevTools splits plain objects by shape, and classes of one name by their place. Those have no row to compare with.
  const groups = Object.values(theirs.aggregatesWithFilter({}));
  const rowsOf = (sampleType) => new Map(topRows(select(profile, { sampleType }), 0).map((row) => [row.name, row]));
  const [counts, sizes] = [rowsOf('heap_objects'), rowsOf('heap_space')];
  const classes = groups
    .filter(({ name, count }) => counts.get(name)?.flat === count)
    .map(({ name, maxRet }) => ({ name, ours: sizes.get(name).cum, devTools: maxRet }));
  return {
    compared: { objects: heap.retained.length, classes: classes.length },
    differing: { objects, classes: classes.filter(({ ours, devTools }) => ours !== devTools) },
  };
}
