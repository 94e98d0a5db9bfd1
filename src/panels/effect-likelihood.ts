/**
 * The log-likelihood of MVNB, NBBeta and their Harvey-Fernandes forms, with its exact gradient and information.
 * After each year A becomes nu (A + n) and G becomes nu (G + lambda), so their derivatives follow the same recursion.
 * The own parameters are u, v and nu. MVNB starts at A = G = kappa = exp(u), and has no use for v.
 * NBBeta starts at A = b = exp(u) and G = a = 1 + b / exp(v), so that exp(v) is its mean over lambda.
 */
import type { Objective } from "../numerics/newton.js";
import { logFactorial } from "../numerics/special.js";
import { LIMITS } from "../limits.js";
import type { Regression } from "../regression/regression.js";
import { betaRow, gammaRow, RowTerms } from "./effect-rows.js";
import type { Panel } from "./panel.js";

const MOST = LIMITS.periods.most;

/** @param frequency The portfolio's, which stands in for the mean of each year before the data. */
export function effectObjective(
  { design, frame }: Regression,
  panel: Panel,
  isBeta: boolean,
  frequency: number,
): Objective {
  const { rows, start, past, pastStart } = panel;
  const { response, exposure } = frame;
  const cellOf = design.cells.of;
  const rowLaw = isBeta ? betaRow : gammaRow;
  const f = new RowTerms();
  const constant = -response.reduce((total, n) => total + logFactorial(n), 0);
  const [rates, slope, bend, withU, withV, withNu] = Array.from({ length: 6 }, () => design.perCell());
  // For each rating cell that the current policy has been in: its part of G, and the derivative of that part in nu.
  const visited = new Int32Array(MOST);
  const part = new Float64Array(MOST);
  const partNu = new Float64Array(MOST);
  const pairs = new Float64Array(MOST * MOST);
  const [iu, iv, inu, width] = [0, 1, 2, 3].map((offset) => design.size + offset);

  return (point, gradient, information) => {
    design.predict(point, rates).forEach((predictor, cell) => (rates[cell] = Math.exp(predictor)));
    for (const byCell of [slope, bend, withU, withV, withNu]) byCell.fill(0);
    const nu = point[inu];
    const firstA = Math.exp(point[iu]);
    const perMean = isBeta ? Math.exp(-point[iv]) : 1;
    const firstG = firstA * perMean;
    const pastLambda = frequency * perMean;
    let value = constant;
    let u = 0, v = 0, w = 0, uu = 0, uv = 0, vv = 0, uw = 0, vw = 0, ww = 0; // prettier-ignore

    for (let p = 0; p < panel.policies; p++) {
      // A suffix w is a derivative in nu. D is the weight left on the first values, and H the part of G from before the data.
      let A = firstA, Aw = 0, Aww = 0, G = firstG + (isBeta ? 1 : 0), Gw = 0, Gww = 0; // prettier-ignore
      let D = 1, Dw = 0, H = 0, Hw = 0, cells = 0; // prettier-ignore
      for (let t = pastStart[p] - pastStart[p + 1], length = start[p + 1] - start[p]; t < length; t++) {
        let n: number;
        let lambda = pastLambda;
        if (t < 0) {
          n = past[pastStart[p + 1] + t];
          H += lambda;
        } else {
          const row = rows[start[p] + t];
          if (exposure[row] === 0) continue;
          const cell = cellOf[row];
          n = response[row];
          lambda = rates[cell] * exposure[row];
          let own = cells - 1;
          while (own >= 0 && visited[own] !== cell) own--;
          if (own < 0) {
            own = cells++;
            visited[own] = cell;
            part[own] = partNu[own] = 0;
            for (let j = 0; j < own; j++) pairs[own * MOST + j] = 0;
          }
          rowLaw(f, A, G, lambda, n);
          const Au = D * firstA;
          const Gu = D * firstG;
          const Gv = -Gu - H;
          // How the slopes in A and in G move with u and with nu.
          const gU = f.ag * Au + f.gg * Gu;
          const gW = f.ag * Aw + f.gg * Gw;
          const aW = f.aa * Aw + f.ag * Gw;
          const inU = f.a * Au + f.g * Gu;
          value += f.value;
          u += inU;
          v += f.g * Gv;
          w += f.a * Aw + f.g * Gw;
          uu += (f.aa * Au + f.ag * Gu) * Au + gU * Gu + inU;
          uv += gU * Gv - f.g * Gu;
          vv += (f.gg * Gv - f.g) * Gv;
          uw += aW * Au + gW * Gu + Dw * (f.a * firstA + f.g * firstG);
          vw += gW * Gv - f.g * (Dw * firstG + Hw);
          ww += aW * Aw + gW * Gw + f.a * Aww + f.g * Gww;
          slope[cell] += f.m;
          bend[cell] -= f.mm + 2 * f.gm * part[own];
          withU[cell] -= f.am * Au + f.gm * Gu;
          withV[cell] -= f.gm * Gv;
          withNu[cell] -= f.am * Aw + f.gm * Gw;
          for (let i = 0; i < cells; i++) {
            const other = visited[i];
            const share = part[i];
            slope[other] += f.g * share;
            bend[other] -= (f.g + f.gg * share) * share;
            withU[other] -= gU * share;
            withV[other] -= f.gg * Gv * share;
            withNu[other] -= gW * share + f.g * partNu[i];
            for (let j = 0; j < i; j++) {
              pairs[i * MOST + j] -=
                f.gg * share * part[j] + (i === own ? f.gm * part[j] : j === own ? f.gm * share : 0);
            }
          }
          part[own] += lambda;
          for (let i = 0; i < cells; i++) {
            partNu[i] = part[i] + nu * partNu[i];
            part[i] *= nu;
          }
        }
        A += n;
        G += lambda;
        Aww = 2 * Aw + nu * Aww;
        Gww = 2 * Gw + nu * Gww;
        Aw = A + nu * Aw;
        Gw = G + nu * Gw;
        Dw = D + nu * Dw;
        Hw = H + nu * Hw;
        A *= nu;
        G *= nu;
        D *= nu;
        H *= nu;
      }
      for (let i = 1; i < cells; i++) {
        for (let j = 0; j < i; j++) design.addPair(information, width, visited[i], visited[j], pairs[i * MOST + j]);
      }
    }

    design.addSum(gradient, 0, slope);
    design.addSquares(information, width, bend);
    [withU, withV, withNu].forEach((byCell, i) => design.addSum(information, (iu + i) * width, byCell));
    gradient.set([u, v, w], iu);
    [[uu], [uv, vv], [uw, vw, ww]].forEach((row, i) =>
      information.set(
        row.map((x) => -x),
        (iu + i) * width + iu,
      ),
    );
    return value;
  };
}
