/**
 * The index that `uniform`, from (0, 1), selects when each has a chance in proportion to its weight.
 * The index `except` is left out. An index of weight zero is never drawn, whatever the rounding.
 */
export function drawIndex(weights: ArrayLike<number>, uniform: number, except = -1): number {
  let total = 0;
  for (let i = 0; i < weights.length; i++) if (i !== except) total += weights[i];
  let left = uniform * total;
  let drawn = -1;
  for (let i = 0; i < weights.length && left >= 0; i++) {
    if (i === except || weights[i] === 0) continue;
    drawn = i;
    left -= weights[i];
  }
  return drawn;
}
