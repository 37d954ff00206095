/** A value to `digits` significant digits. The whole part is never rounded away: 1000001 stays as it is. */
export function roundTo(value: number, digits = 3): number {
  if (!Number.isFinite(value)) return value;
  return Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits));
}

/** A rounded number for people, in a spelling that R and pandas read too: `0.0123`, `1.2e-5`, `-Inf`, `NA`. */
export function formatNumber(value: number, digits = 3): string {
  if (Number.isNaN(value)) return 'NA';
  if (!Number.isFinite(value)) return value > 0 ? 'Inf' : '-Inf';
  const rounded = roundTo(value, digits);
  const size = Math.abs(rounded);
  return size > 0 && (size < 1e-3 || size >= 1e15) ? rounded.toExponential() : String(rounded);
}
