// Quantities as people read them.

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
