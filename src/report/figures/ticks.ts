/** Labels an axis as the tables write numbers: 0.05, 2e-4, 1e+6. */
export const labelExpr =
  "format(datum.value, datum.value && (abs(datum.value) < 1e-3 || abs(datum.value) >= 1e5) ? '.3~e' : '.6~g')";

/** Round values for a log axis that spans `values`, at most about `most` of them; nothing where Vega's own will do. */
export function logTicks(values: readonly number[], most: number): number[] | undefined {
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  const first = Math.floor(Math.log10(low));
  const powers = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, i) => first + i);
  const choices = [
    [1, 1.1, 1.2, 1.4, 1.6, 1.8, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9],
    [1, 1.5, 2, 3, 4, 5, 6, 8],
    [1, 2, 5],
    [1, 3],
    [1],
  ].map((digits) =>
    powers
      .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
      .filter((tick) => tick >= low / 1.02 && tick <= high * 1.02),
  );
  const ticks = choices.find(({ length }) => length <= most) ?? choices[choices.length - 1];
  return ticks.length > 1 ? ticks : undefined;
}
