import { randomLcg } from 'd3';

export function seededRandom(seed) {
  const next = randomLcg(seed);
  return { next, pick: (items) => items[Math.floor(next() * items.length)] };
}
