// Numbers and quantities as people read them.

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

/** At most three significant digits, and no exponent. */
function short(value: number): string {
  return String(Number(value.toPrecision(3)));
}

/** A time such as "48.2 µs", "1.5 s", "3 min 20 s" or "11 h 5 min". */
export function formatDuration(seconds: number): string {
  if (seconds === 0) return '0 s';
  if (seconds < 999.5e-6) return `${short(seconds * 1e6)} µs`;
  if (seconds < 0.9995) return `${short(seconds * 1e3)} ms`;
  if (seconds < 59.95) return `${short(seconds)} s`;
  const whole = Math.round(seconds);
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  const minutes = Math.round(seconds / 60);
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** A size in decimal units, such as "470 MB". */
export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB'];
  let unit = 0;
  while (bytes / 1000 ** unit >= 999.5 && unit < units.length - 1) unit++;
  return `${short(bytes / 1000 ** unit)} ${units[unit]}`;
}

/** A count with its noun, if one is given: "9,120,000 rows", "1 row". */
export function formatCount(count: number, noun?: string): string {
  const digits = String(count).replace(/\B(?=(\d{3})+$)/g, ',');
  return noun === undefined ? digits : `${digits} ${noun}${count === 1 ? '' : 's'}`;
}
