/**
 * Differences of log-gammas with their first two derivatives, for likelihoods that need them on every row. Taking
 * Stirling's leading terms out by hand keeps them accurate when the two log-gammas share most of their digits.
 * Each function fills and returns one shared record, so that nothing is allocated: read it before the next call.
 */

export interface LogWithSlopes {
  log: number;
  first: number;
  second: number;
}

const remainders: LogWithSlopes = { log: 0.5, first: 0.5, second: 0.5 };
const difference: LogWithSlopes = { log: 0.5, first: 0.5, second: 0.5 };

/** ln Gamma(x) - ((x - 1/2) ln x - x + ln(2 pi) / 2), digamma(x) - ln x, and trigamma(x) - 1 / x. */
export function stirling(x: number): LogWithSlopes {
  let y = x;
  let product = 1;
  let first = 0;
  let second = 0;
  for (; y < 10; y++) {
    product *= y;
    first -= 1 / y;
    second += 1 / (y * y);
  }
  const r = 1 / y;
  const z = r * r;
  let log =
    r * (1 / 12 - z * (1 / 360 - z * (1 / 1260 - z * (1 / 1680 - z * (1 / 1188 - z * (691 / 360360 - z / 156))))));
  first -= r / 2 + z * (1 / 12 - z * (1 / 120 - z * (1 / 252 - z * (1 / 240 - z * (1 / 132 - z * (691 / 32760))))));
  second += z / 2 + z * r * (1 / 6 - z * (1 / 30 - z * (1 / 42 - z * (1 / 30 - z * (5 / 66 - z * (691 / 2730))))));
  if (y !== x) {
    const logY = Math.log(y);
    const logX = Math.log(x);
    log += (y - 0.5) * logY - y - Math.log(product) - (x - 0.5) * logX + x;
    first += logY - logX;
    second += r - 1 / x;
  }
  remainders.log = log;
  remainders.first = first;
  remainders.second = second;
  return remainders;
}

/** ln(Gamma(x + h) / Gamma(x)), and its derivatives in x. For a whole h it is ln(x (x + 1) ... (x + h - 1)). */
export function rising(x: number, h: number): LogWithSlopes {
  if (h <= 8 && Number.isInteger(h) && x < 1e30) {
    let product = 1;
    let first = 0;
    let second = 0;
    for (let j = 0; j < h; j++) {
      const r = 1 / (x + j);
      product *= x + j;
      first += r;
      second -= r * r;
    }
    difference.log = Math.log(product);
    difference.first = first;
    difference.second = second;
    return difference;
  }
  const { log, first, second } = stirling(x);
  const end = stirling(x + h);
  const growth = Math.log1p(h / x);
  difference.log = h * Math.log(x) + (x + h - 0.5) * growth - h + (end.log - log);
  difference.first = growth + (end.first - first);
  difference.second = -h / (x * (x + h)) + (end.second - second);
  return difference;
}
