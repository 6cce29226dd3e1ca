/** Of the tabs with work, this share must be kept for more than a doubt. Work made with no field is only counted. */
const LEAST_KEPT = 2 / 3;
/** Of the others, these shares must be freed by the timer, and be freed or in doubt. */
const LEAST_FREED = 1 / 2;
const LEAST_FREED_OR_IN_DOUBT = 4 / 5;

function markOf({ expected, outcome, error }) {
  if (error) return 'BROKEN';
  if (outcome === expected) return 'ok';
  if (outcome === 'doubt') return 'doubt';
  return expected === 'keep' ? 'LOST' : 'STUCK';
}

export function line(result) {
  const { error, keptBecause, rule, stake, expected, name } = result;
  const detail = error
    ? error.message.replace(/\s+/g, ' ')
    : `${keptBecause.join(', ')} ${rule ? `(${rule}, stake ${stake})` : ''}`;
  return `${markOf(result).padEnd(6)} ${expected} ${name.padEnd(42)} ${detail}`.trimEnd();
}

function tally(results, expected) {
  const wanted = results.filter((result) => result.expected === expected);
  const count = (outcome) => wanted.filter((result) => result.outcome === outcome).length;
  const slight = wanted.filter(({ outcome, stake }) => outcome === 'doubt' && stake <= 2).length;
  return { slight, all: wanted.length, keep: count('keep'), doubt: count('doubt'), free: count('free') };
}

export function score(results) {
  const [work, idle] = [tally(results, 'keep'), tally(results, 'free')];
  return [
    `${work.all} with work: ${work.keep} kept, ${work.doubt} in doubt, ${work.free} lost`,
    `${idle.all} without: ${idle.free} freed, ${idle.doubt} in doubt (${idle.slight} for four hours at most), ${idle.keep} kept`,
  ].join('\n');
}

/** Why the run fails. Empty if it passes. */
export function failures(results) {
  const [work, idle] = [tally(results, 'keep'), tally(results, 'free')];
  return [
    results.some(({ error }) => error) && 'A story did not play.',
    results.some((result) => markOf(result) === 'LOST' && !result.isKnownLoss) && 'Work was lost.',
    work.keep < work.all * LEAST_KEPT && 'Too many tabs with work are only in doubt.',
    idle.free < idle.all * LEAST_FREED && 'Too few tabs without work were freed.',
    idle.free + idle.doubt < idle.all * LEAST_FREED_OR_IN_DOUBT && 'Too many tabs without work were kept.',
  ].filter(Boolean);
}
