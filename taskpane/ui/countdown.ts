/** The time that some work has left, from the pace of its progress so far. */

/** A pace is trusted after so many seconds. */
const SETTLING = 1.5;

/** Call the result with each report and its time in seconds. A fraction that falls, or is missing, starts new work. */
export function countdown(): (fraction: number | undefined, now: number) => number | undefined {
  let first: { fraction: number; time: number } | undefined;
  let last = 0;
  return (fraction, now) => {
    if (fraction === undefined) return (first = undefined);
    if (!first || fraction < last) first = { fraction, time: now };
    last = fraction;
    const [done, spent] = [fraction - first.fraction, now - first.time];
    return spent >= SETTLING && done > 0 && fraction < 1 ? (spent * (1 - fraction)) / done : undefined;
  };
}
