/** A root of a continuous function between two points where its signs differ. */

/**
 * Regula falsi with the Illinois rule, and a bisection whenever two steps have not halved the bracket.
 * Stops when the bracket cannot shrink, or when the function is within `closeEnough` of 0.
 */
export function findRoot(f: (x: number) => number, from: number, to: number, closeEnough = 0): number {
  let [a, b, fa, fb] = [from, to, f(from), f(to)];
  let earlierWidth = Infinity;
  for (let step = 0; Math.abs(fb) > closeEnough && fa !== 0; step++) {
    const width = Math.abs(b - a);
    let x = (a * fb - b * fa) / (fb - fa);
    if (step % 3 === 2) {
      if (width > earlierWidth / 2) x = NaN;
      earlierWidth = width;
    }
    if (!((x - a) * (b - x) > 0)) x = (a + b) / 2;
    if (x === a || x === b || width < 4e-16 * Math.abs(x)) break;
    const fx = f(x);
    if (fx > 0 !== fb > 0) [a, fa] = [b, fb];
    else fa /= 2;
    [b, fb] = [x, fx];
  }
  return fa === 0 ? a : b;
}
