import { distance } from 'fastest-levenshtein';

/** Longer text is no slip of the finger, and comparing it would only take time. */
const LONGEST_NAME = 200;

/** A name without what people vary freely: letter case, and whether words are joined by `-`, `_` or nothing. */
export function foldName(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[-_\s]/g, '');
}

/** The one of `names` that `typed` spells, exactly or else up to `foldName`. */
export function matchName<Name extends string>(typed: string, names: readonly Name[]): Name | undefined {
  const exact = names.find((name) => name === typed);
  if (exact !== undefined) return exact;
  const alike = names.filter((name) => foldName(name) === foldName(typed));
  return alike.length === 1 ? alike[0] : undefined;
}

/** The one of `names` that `typed` most likely stands for, if any is near. */
export function nearestName(typed: string, names: readonly string[]): string | undefined {
  const folded = foldName(typed.slice(0, LONGEST_NAME));
  let nearest: string | undefined;
  let least = Infinity;
  for (const name of names) {
    const other = foldName(name);
    // Two letters that changed places are one slip.
    const isShuffled = [...folded].sort().join() === [...other].sort().join();
    const edits = distance(folded, other) / (isShuffled ? 2 : 1);
    const isStem = folded.length >= 3 && folded.slice(0, 3) === other.slice(0, 3);
    const isPart = folded.length >= 4 && other.includes(folded);
    if (edits < least && (isStem || isPart || edits <= Math.max(folded.length, other.length) / 2)) {
      [nearest, least] = [name, edits];
    }
  }
  return nearest;
}

/** Sentences to follow "there is no such name": the nearest of `names`, if one is near, and then all of them. */
export function suggestName(typed: string, names: readonly string[]): string {
  const nearest = nearestName(typed, names);
  const listed = names.length > 30 ? [...names.slice(0, 30), '…'] : names;
  const choices = names.length === 0 ? 'There are none.' : `Choose from: ${listed.join(', ')}.`;
  return nearest === undefined ? choices : `Did you mean "${nearest}"? ${choices}`;
}

/**
 * Orders names by their characters, and the numbers in them by size: `seeds-2` before `seeds-10`, `step-0.25` before
 * `step-0.5`. A collator would read 25 and 5 there, and depend on the Node.js version.
 */
export function compareNames(a: string, b: string): number {
  const [left, right] = [a, b].map((name) =>
    name.replace(/(?<!\d\.\d*)\d+/g, (digits) => digits.padStart(20, '0')),
  );
  return Number(left > right) - Number(left < right) || Number(a > b) - Number(a < b);
}
