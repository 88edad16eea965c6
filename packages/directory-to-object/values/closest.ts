/** How many letters must be added, removed, replaced or swapped with a neighbour to turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  let [older, last] = [[] as number[], Array.from({ length: b.length + 1 }, (_, index) => index)];
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swapped = i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j] ? older[j - 1]! + 1 : Infinity;
      row.push(Math.min(row[j]! + 1, last[j + 1]! + 1, last[j]! + Number(a[i] !== b[j]), swapped));
    }
    [older, last] = [last, row];
  }
  return last[b.length]!;
}

/** Comparing takes quadratic time, and nobody types a longer word. */
const LONGEST_TYPED = 100;

/**
 * The candidate that `word` most likely misspells, or `undefined` if none is close. Letter case is ignored. A word of
 * three letters or more may have one typo, such as `prot` for `port`. A word of eight or more may have two.
 */
export function closestWord(word: string, candidates: Iterable<string>): string | undefined {
  let allowed = word.length < 3 || word.length > LONGEST_TYPED ? 0 : word.length < 8 ? 1 : 2;
  let closest: string | undefined;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > allowed) continue;
    const [typed, known] = [word.toLowerCase(), candidate.toLowerCase()];
    const distance = typed === known ? 0 : allowed === 0 ? Infinity : editDistance(typed, known);
    if (distance <= allowed) [closest, allowed] = [candidate, distance - 1];
  }
  return closest;
}
