/**
 * The Poisson, NB1 and NB2 log-likelihoods with their derivatives (Boucher and Pigeon, section 2.1), for the mean
 * exposure x exp(x'beta) x (1 + theta z), where z is a score that each group has. A plain GLM holds theta at 0.
 * The model's own parameters are theta and ln tau.
 */
import type { Objective } from "../numerics/newton.js";
import { rising } from "../numerics/rising.js";
import type { CountData } from "./count-data.js";
import type { Design } from "./design.js";

/** The value, and the derivatives in theta and in s = ln tau. Second derivatives are held with their signs turned. */
interface Totals {
  value: number;
  theta: number;
  thetaTheta: number;
  s: number;
  sTheta: number;
  ss: number;
}

export class CountLikelihood {
  private readonly predictors: Float64Array;
  /** By cell: the derivative in the linear predictor, and its information with itself, with theta and with s. */
  private readonly slope: Float64Array;
  private readonly bend: Float64Array;
  private readonly withTheta: Float64Array;
  private readonly withS: Float64Array;
  /** By group: 1 + theta z, its log, and the derivative of that log. */
  private ratio = new Float64Array(0);
  private logRatio = new Float64Array(0);
  private lever = new Float64Array(0);

  constructor(private readonly design: Design) {
    [this.predictors, this.slope, this.bend, this.withTheta, this.withS] = [0, 1, 2, 3, 4].map(() => design.perCell());
  }

  objective(data: CountData, scores: readonly number[]): Objective {
    const { design } = this;
    const [theta, s, width] = [design.size, design.size + 1, design.size + 2];
    return (point, gradient, information) => {
      design.predict(point, this.predictors);
      this.ratio = new Float64Array(scores).map((z) => 1 + point[theta] * z);
      this.logRatio = this.ratio.map(Math.log);
      this.lever = this.ratio.map((ratio, group) => scores[group] / ratio);
      const tau = Math.exp(point[s]);
      const totals = data.family === "nb2" ? this.quadratic(data, tau) : this.linear(data, tau);
      if (data.family === "nb1") this.addRepeats(data, tau, totals);

      design.addSum(gradient, 0, this.slope);
      design.addSquares(information, width, this.bend);
      if (scores.length > 1) design.addSum(information, theta * width, this.withTheta);
      if (data.family !== "poisson") design.addSum(information, s * width, this.withS);
      gradient[theta] = totals.theta;
      gradient[s] = totals.s;
      information[theta * width + theta] = totals.thetaTheta;
      information[s * width + theta] = totals.sTheta;
      information[s * width + s] = totals.ss;
      return totals.value + data.constant;
    };
  }

  /** Poisson, and the part of NB1 that is like it: claims ln(mean) - kappa mean, where NB1 has kappa = ln(1 + tau) / tau. */
  private linear({ family, units }: CountData, tau: number): Totals {
    const { start, group, weight, claims } = units.main;
    const { predictors, ratio, logRatio, lever } = this;
    const kappa = family === "nb1" ? Math.log1p(tau) / tau : 1;
    const growth = family === "nb1" ? 1 / ((1 + tau) * kappa) - 1 : 0; // d ln(kappa) / ds
    let value = 0;
    let theta = 0;
    let thetaTheta = 0;
    let allDue = 0;
    let allLevered = 0;
    for (let cell = 0, unit = 0; cell < predictors.length; cell++) {
      const rate = kappa * Math.exp(predictors[cell]);
      let seen = 0;
      let due = 0;
      let levered = 0;
      for (const end = start[cell + 1]; unit < end; unit++) {
        const g = group[unit];
        const mean = rate * weight[unit] * ratio[g];
        const pull = claims[unit] * lever[g];
        seen += claims[unit];
        due += mean;
        levered += mean * lever[g];
        value += claims[unit] * logRatio[g];
        theta += pull;
        thetaTheta += pull * lever[g];
      }
      value += seen * predictors[cell] - due;
      allDue += due;
      allLevered += levered;
      this.slope[cell] = seen - due;
      this.bend[cell] = due;
      this.withTheta[cell] = levered;
      this.withS[cell] = growth * due;
    }
    const ss = -allDue * (tau / ((1 + tau) ** 2 * kappa) + growth);
    return { value, theta: theta - allLevered, thetaTheta, s: -growth * allDue, sTheta: growth * allLevered, ss };
  }

  /** The rest of NB1: ln(mean + j tau) for each claim j after a row's first, and -ln(1 + tau) for every claim. */
  private addRepeats({ units, slotExposure, histogram }: CountData, tau: number, totals: Totals): void {
    const { start, slot, group, weight, claims } = units.repeats;
    const logTau = Math.log(tau);
    for (let cell = 0, unit = 0; cell < this.predictors.length; cell++) {
      if (unit === start[cell + 1]) continue;
      const rate = Math.exp(this.predictors[cell]) / tau;
      for (const end = start[cell + 1]; unit < end; unit++) {
        const rows = weight[unit];
        const further = claims[unit] / rows - 1;
        const lever = this.lever[group[unit]];
        const shape = rate * slotExposure[slot[unit]] * this.ratio[group[unit]];
        const { log, first, second } = rising(shape + 1, further);
        const slope = rows * shape * first;
        const curve = slope + rows * shape * shape * second;
        totals.value += rows * (further * logTau + log);
        totals.theta += slope * lever;
        totals.thetaTheta += (slope - curve) * lever * lever;
        totals.s += rows * further - slope;
        totals.sTheta += curve * lever;
        totals.ss -= curve;
        this.slope[cell] += slope;
        this.bend[cell] -= curve;
        this.withTheta[cell] -= curve * lever;
        this.withS[cell] += curve;
      }
    }
    for (const [count, rows] of histogram) {
      totals.value -= rows * count * Math.log1p(tau);
      totals.s -= (rows * count * tau) / (1 + tau);
      totals.ss += (rows * count * tau) / (1 + tau) ** 2;
    }
  }

  /** NB2: claims ln(mean) - (claims + rows / tau) ln(1 + tau mean), and ln(1 + j tau) for each claim j of a row. */
  private quadratic({ units, slotExposure, histogram }: CountData, tau: number): Totals {
    const { start, slot, group, weight, claims } = units.main;
    const { predictors, ratio, logRatio, lever } = this;
    let value = 0;
    let theta = 0;
    let thetaTheta = 0;
    let sTheta = 0;
    let allDue = 0;
    let allMixed = 0;
    let allPlain = 0;
    let logs = 0;
    // Single claim-free rows are most of the units when exposures vary. They share one logarithm of a product, less 1.
    let excess = 0;
    for (let cell = 0, unit = 0; cell < predictors.length; cell++) {
      const rate = Math.exp(predictors[cell]);
      let seen = 0;
      let due = 0;
      let bend = 0;
      let levered = 0;
      let mixed = 0;
      for (const end = start[cell + 1]; unit < end; unit++) {
        const g = group[unit];
        const rows = weight[unit];
        const count = claims[unit];
        const mean = rate * slotExposure[slot[unit]] * ratio[g];
        const x = tau * mean;
        const damped = 1 / (1 + x);
        if (rows === 1 && count === 0 && excess < 1e100) excess += x + x * excess;
        else {
          const log = Math.log1p(x);
          logs += rows * log;
          value += count * (logRatio[g] - log);
          if (excess >= 1e100) [logs, excess] = [logs + Math.log1p(excess), 0];
        }
        const pull = (count * tau + rows) * mean * damped;
        const twist = x * damped * damped * (count - rows * mean);
        seen += count;
        due += pull;
        bend += pull * damped;
        levered += pull * damped * lever[g];
        mixed += twist;
        allPlain += rows * mean * damped;
        theta += (count - pull) * lever[g];
        thetaTheta += (count - pull + pull * damped) * lever[g] * lever[g];
        sTheta += twist * lever[g];
      }
      value += seen * predictors[cell];
      allDue += due;
      allMixed += mixed;
      this.slope[cell] = seen - due;
      this.bend[cell] = bend;
      this.withTheta[cell] = levered;
      this.withS[cell] = mixed;
    }
    const spent = (logs + Math.log1p(excess)) / tau;
    const totals = {
      value: value - spent,
      theta,
      thetaTheta,
      s: spent - allDue,
      sTheta,
      ss: spent - allPlain + allMixed,
    };
    for (const [count, rows] of histogram) {
      const { log, first, second } = rising(1 / tau + 1, count - 1);
      totals.value += rows * ((count - 1) * Math.log(tau) + log);
      totals.s += rows * (count - 1 - first / tau);
      totals.ss -= (rows * (first + second / tau)) / tau;
    }
    return totals;
  }
}
