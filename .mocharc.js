import { availableParallelism } from "node:os";

export default {
  import: "tsx",
  timeout: 300_000,
  reporter: "dot",
  exit: true,
  // With --parallel, each job has a browser of its own.
  jobs: Math.min(4, availableParallelism()),
};
