/** A few Web Workers and the tasks that wait for them. Cancelling ends the Worker, so it takes effect at once. */
import { proxy, wrap, type Remote } from "comlink";
import { BmsError } from "../../src/errors.js";
import type { ProgressListener } from "../../src/progress.js";
import type { Perform, Reply, Tasks } from "./worker.js";

export interface Control {
  signal?: AbortSignal;
  onProgress?: ProgressListener;
}

export class Cancelled extends BmsError {
  constructor() {
    super("Cancelled.");
  }
}

const MOST_WORKERS = 3;

const workerFailed = (): BmsError =>
  new BmsError(
    "The background calculation could not run, or ran out of memory. Nothing was changed. Try again, or reload the add-in.",
  );

interface Helper {
  worker: Worker;
  perform: Remote<Perform>;
}

const idle: Helper[] = [];
const waiting: (() => void)[] = [];
let busy = 0;

function startHelper(): Helper {
  try {
    const worker = new Worker(/* webpackChunkName: "worker" */ new URL("./worker.ts", import.meta.url));
    return { worker, perform: wrap<Perform>(worker) };
  } catch {
    throw workerFailed();
  }
}

async function performOn(
  helper: Helper,
  task: keyof Tasks,
  args: unknown[],
  { signal, onProgress }: Control,
): Promise<Reply> {
  const done = new AbortController();
  try {
    const reply = await new Promise<Reply>((resolve, reject) => {
      const until = { signal: done.signal };
      signal?.addEventListener("abort", () => reject(new Cancelled()), until);
      for (const type of ["error", "messageerror"])
        helper.worker.addEventListener(type, () => reject(workerFailed()), until);
      const report: ProgressListener = (progress) => void (done.signal.aborted || onProgress?.(progress));
      helper
        .perform(task, args, proxy(report))
        .then(resolve, (error) => reject(error?.name === "RangeError" ? workerFailed() : error));
    });
    idle.push(helper);
    return reply;
  } catch (error) {
    helper.worker.terminate();
    throw error;
  } finally {
    done.abort();
  }
}

export function ensureLive({ signal }: Control): void {
  if (signal?.aborted) throw new Cancelled();
}

export async function inWorker<Task extends keyof Tasks>(
  task: Task,
  args: Parameters<Tasks[Task]>,
  control: Control = {},
): Promise<ReturnType<Tasks[Task]>> {
  if (busy < MOST_WORKERS) busy++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    ensureLive(control);
    const reply = await performOn(idle.pop() ?? startHelper(), task, args, control);
    if ("message" in reply) throw new BmsError(reply.message, reply.argument);
    return reply.value as ReturnType<Tasks[Task]>;
  } finally {
    // The place goes straight to the next task, if one waits.
    const next = waiting.shift();
    if (next) next();
    else busy--;
  }
}
