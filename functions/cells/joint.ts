/** The block of Pinquet's joint model. */
import { correlation, jointProblem, type JointModel } from "../../src/costs/joint-model.js";
import { failAt } from "../../src/errors.js";
import type { Argument } from "./argument.js";
import { Block, orBlank } from "./block.js";
import type { Table } from "./cell.js";
import type { Rule } from "./rules.js";

/** These are variances of logarithms: 100 is far beyond any portfolio. */
export const LOG_VARIANCE: Rule = { least: -100, most: 100 };

export function ensureJoint(model: JointModel, argument: string): JointModel {
  const problem = jointProblem(model);
  return problem ? failAt(argument, `these values do not form a covariance matrix: ${problem}.`) : model;
}

export function readJoint(argument: Argument): JointModel {
  const block =
    Block.containing(argument, "Vnn") ?? argument.fail("it must be a block with the rows Vnn, Vcn, Vcc and Sigma2.");
  const [vnn, vcn, vcc, sigma2] = ["Vnn", "Vcn", "Vcc", "Sigma2"].map((label) => block.number(label, LOG_VARIANCE));
  return ensureJoint({ vnn, vcn, vcc, sigma2 }, argument.name);
}

export function jointRows(model: JointModel): Table {
  return [
    ["Vnn", model.vnn],
    ["Vcn", model.vcn],
    ["Vcc", model.vcc],
    ["Sigma2", model.sigma2],
    ["Correlation", orBlank(correlation(model))],
  ];
}
