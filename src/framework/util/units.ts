/** `1500000` gives `1.5 MB`. */
export function formatBytes(count: number): string {
  const units = ["B", "kB", "MB", "GB", "TB", "PB"];
  let [value, unit] = [count, 0];
  for (; Math.abs(value) >= 999.5 && unit < units.length - 1; unit++) value /= 1000;
  return `${unit === 0 ? Math.round(value) : Number(value.toPrecision(3))} ${units[unit]}`;
}

/** `2` and `file` give `2 files`. */
export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** `75` gives `1m 15s`. */
export function formatDuration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole}s`;
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes}m ${whole % 60}s` : `${Math.floor(minutes / 60)}h ${minutes % 60}m`;
}

/** The shortest exact spelling of a size, as a user would type it: `1048576` gives `1MiB`. */
export function formatExactBytes(bytes: number): string {
  const units = ["k", "M", "G", "T"].flatMap((prefix, index) => [
    { name: `${prefix}B`, size: 1000 ** (index + 1) },
    { name: `${prefix.toUpperCase()}iB`, size: 1024 ** (index + 1) },
  ]);
  const unit = units.findLast(({ size }) => bytes > 0 && bytes % size === 0);
  return unit ? `${bytes / unit.size}${unit.name}` : String(bytes);
}
