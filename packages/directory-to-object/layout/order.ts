import { sliceIsOver, type Steps } from "../steps/steps.ts";

const isDigit = (code: number): boolean => code >= 48 && code <= 57;

function skipZeros(text: string, index: number): number {
  while (text.charCodeAt(index) === 48 && isDigit(text.charCodeAt(index + 1))) index++;
  return index;
}

export function compareUnits(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Natural order: runs of digits compare as numbers, all else by UTF-16 code unit. */
export function compareNatural(a: string, b: string): number {
  let i = 0;
  let j = 0;
  while (i < a.length && j < b.length) {
    const left = a.charCodeAt(i);
    const right = b.charCodeAt(j);
    if (!isDigit(left) || !isDigit(right)) {
      if (left !== right) return left - right;
      i++;
      j++;
      continue;
    }
    if (left === 48) i = skipZeros(a, i);
    if (right === 48) j = skipZeros(b, j);
    for (let difference = 0;; i++, j++) {
      const x = i < a.length ? a.charCodeAt(i) : 0;
      const y = j < b.length ? b.charCodeAt(j) : 0;
      if (isDigit(x) !== isDigit(y)) return isDigit(x) ? 1 : -1;
      if (isDigit(x)) difference ||= x - y;
      else if (difference !== 0) return difference;
      else break;
    }
  }
  return (a.length - i) - (b.length - j) || compareUnits(a, b);
}

const LARGEST_NATIVE_SORT = 4096;

/** A stable merge sort that gives way to the event loop. It may reorder `items`. */
export function* sortInSlices<T>(items: T[], compare: (a: T, b: T) => number): Steps<T[]> {
  if (sliceIsOver()) yield 0;
  if (items.length <= LARGEST_NATIVE_SORT) return items.sort(compare);
  const middle = items.length >> 1;
  const left = yield* sortInSlices(items.slice(0, middle), compare);
  const right = yield* sortInSlices(items.slice(middle), compare);
  for (let i = 0, j = 0, k = 0; k < items.length; k++) {
    const takeLeft = j === right.length || (i < left.length && compare(left[i]!, right[j]!) <= 0);
    items[k] = takeLeft ? left[i++]! : right[j++]!;
    if (k % LARGEST_NATIVE_SORT === 0 && sliceIsOver()) yield 0;
  }
  return items;
}
