/** Of the tabs with work, this share must be kept for more than a doubt. Work made with no field is only counted. */
const LEAST_KEPT = 3 / 4;
/** Of the others, these shares must be freed by the timer, and be freed or in doubt. */
const LEAST_FREED = 1 / 2;
const LEAST_FREED_OR_IN_DOUBT = 4 / 5;

/** A stake of this much waits four hours. */
const SLIGHT = 2;

const isSlight = ({ outcome, stake }) => outcome === 'doubt' && stake <= SLIGHT;

function markOf(result) {
  const { expected, outcome, error } = result;
  if (error) return 'BROKEN';
  if (expected === 'spell') return outcome === 'free' || isSlight(result) ? 'ok' : 'SLOW';
  if (outcome === expected) return 'ok';
  if (outcome === 'doubt') return 'doubt';
  return expected === 'keep' ? 'LOST' : 'STUCK';
}

export function line(result) {
  const { error, keptBecause, rule, stake, expected, name } = result;
  const detail = error
    ? error.message.replace(/\s+/g, ' ')
    : `${keptBecause.join(', ')} ${rule ? `(${rule}, stake ${stake})` : ''}`;
  return `${markOf(result).padEnd(6)} ${expected.padEnd(5)} ${name.padEnd(42)} ${detail}`.trimEnd();
}

export const returnLine = ({ name, returnError }) =>
  `${returnError ? 'STALE ' : 'ok    '} back  ${name.padEnd(42)} ${returnError?.message ?? ''}`.trimEnd();

function tally(results, expected) {
  const wanted = results.filter((result) => result.expected === expected);
  const count = (outcome) => wanted.filter((result) => result.outcome === outcome).length;
  const slight = wanted.filter(isSlight).length;
  return { slight, all: wanted.length, keep: count('keep'), doubt: count('doubt'), free: count('free') };
}

export function score(results) {
  const [work, idle] = [tally(results, 'keep'), tally(results, 'free')];
  const [spells, returns] = [tally(results, 'spell'), results.filter(({ onReturn }) => onReturn)];
  return [
    `${work.all} with work: ${work.keep} kept, ${work.doubt} in doubt, ${work.free} lost`,
    `${idle.all} without: ${idle.free} freed, ${idle.doubt} in doubt (${idle.slight} for four hours at most), ${idle.keep} kept`,
    `${spells.all} long spells: ${spells.free + spells.slight} wait four hours at most`,
    `${returns.length} returns: ${returns.filter(({ returnError }) => !returnError).length} showed what was left`,
  ].join('\n');
}

/** Why the run fails. Empty if it passes. */
export function failures(results) {
  const [work, idle] = [tally(results, 'keep'), tally(results, 'free')];
  return [
    results.some(({ error }) => error) && 'A story did not play.',
    results.some((result) => markOf(result) === 'LOST' && !result.isKnownLoss) && 'Work was lost.',
    results.some((result) => markOf(result) === 'SLOW') && 'A long spell waits for more than four hours.',
    results.some(({ returnError }) => returnError) && 'A tab did not come back as it was left.',
    work.keep < work.all * LEAST_KEPT && 'Too many tabs with work are only in doubt.',
    idle.free < idle.all * LEAST_FREED && 'Too few tabs without work were freed.',
    idle.free + idle.doubt < idle.all * LEAST_FREED_OR_IN_DOUBT && 'Too many tabs without work were kept.',
  ].filter(Boolean);
}
