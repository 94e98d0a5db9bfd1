/** The functions that a sheet recalculates, from cells in to cells out. The library has no cache. */
import { sequence } from "../src/numerics/vectors.js";
import { BMS, taylorClasses } from "./library.js";
import { duration, line, median, section } from "./report.js";

const SWISS = [103704, 14075, 1766, 255, 45, 6, 2];

function measure(name: string, target: number, call: () => unknown): void {
  const times: number[] = [];
  for (let spent = 0; times.length < 3 || (spent < 500 && times.length < 5000); spent += times[times.length - 1]) {
    const start = performance.now();
    call();
    times.push(performance.now() - start);
  }
  line([name, duration(times[0]), duration(median(times)), duration(target)], median(times) < target);
}

export function benchFormulas(): void {
  section("Formulas", "Call", "First call", "Median", "Target");
  for (const name of ["POISSON_FIT", "NB_FIT", "PIG_FIT", "HOFMANN_FIT", "MIXTURE_FIT"] as const) {
    measure(`${name}, Swiss counts`, name === "MIXTURE_FIT" ? 100 : 20, () => BMS[name](SWISS));
  }
  const hofmann = (a: number): ReturnType<typeof BMS.MODEL> => BMS.MODEL("hofmann", 0.15514, 0.34853, a);
  const [swiss, gamma] = [hofmann(0.44768), BMS.MODEL("nb", 1.6049, 15.8778)];
  measure("POSTERIOR_TABLE, Hofmann, 100 x 20", 5, () => BMS.POSTERIOR_TABLE(swiss, 100, 20));
  measure("ZERO_UTILITY_TABLE, Hofmann, 100 x 20", 5, () => BMS.ZERO_UTILITY_TABLE(swiss, 100, 20, 0.25));

  const taylor = taylorClasses();
  const scale = BMS.SCALE(23, 1, 5, 12);
  measure("STATIONARY, 23 levels, Poisson", 0.1, () => BMS.STATIONARY(scale, 0.1));
  const mixtures = {
    "4 points": BMS.MIXTURE_FIT(SWISS),
    gamma,
    "gamma of shape 0.2": BMS.MODEL("nb", 0.2, 2),
    PIG: BMS.PIG_FIT(SWISS),
    "Hofmann, a = 0.448": swiss,
    "Hofmann, a = 0.01": hofmann(0.01),
    "Hofmann, a = 1 - 1e-10": hofmann(1 - 1e-10),
    "Hofmann, a = 3": hofmann(3),
    "Taylor's ten classes": taylor,
  };
  for (const [name, model] of Object.entries(mixtures)) {
    measure(`STATIONARY, 23 levels, ${name}`, 20, () => BMS.STATIONARY(scale, model));
  }
  measure("RELATIVITIES, 23 levels, Taylor's ten classes", 50, () => BMS.RELATIVITIES(scale, taylor));
  measure("The same over years 23 to 29", 50, () => BMS.RELATIVITIES(scale, taylor, "taylor", sequence(23, 29)));
  const long = BMS.SCALE(500, 1, 5, 100, sequence(50, 549));
  for (const name of ["STATIONARY", "RELATIVITIES", "SCALE_METRICS"] as const) {
    measure(`${name}, 500 levels (-1/+5), gamma`, 2000, () => BMS[name](long, gamma));
  }
  for (const name of ["france", "japan"] as const) {
    const [real, book] = [BMS.PRESET(name), BMS.OPEN_BOOK(0.1)];
    const calls = {
      STATIONARY: () => BMS.STATIONARY(real, taylor),
      RELATIVITIES: () => BMS.RELATIVITIES(real, taylor),
      "ACCURACY, open book": () => BMS.ACCURACY(real, taylor, "taylor", book),
      "MEAN_PREMIUM to 40 years": () => BMS.MEAN_PREMIUM(real, taylor, sequence(0, 40)),
      "EFFICIENCY at 20 frequencies": () =>
        BMS.EFFICIENCY(
          real,
          sequence(1, 20).map((n) => n / 20),
        ),
      RETENTION: () => BMS.RETENTION(real, 0.12, 600, 2500, 1.5, 0.94),
    };
    for (const [label, call] of Object.entries(calls)) measure(`${label}, ${name}`, 500, call);
  }
}
