/** A few Web Workers and the tasks that wait for them. Cancelling ends the Worker, so it takes effect at once. */
import { proxy, wrap, type Remote } from "comlink";
import { BmsError } from "../../src/errors.js";
import type { Hand } from "../../src/pieces.js";
import type { ProgressListener } from "../../src/progress.js";
import type { Perform, Reply, Report, Tasks } from "./worker.js";

export interface Control {
  signal?: AbortSignal;
  onProgress?: ProgressListener;
}

export interface TaskControl extends Control {
  /** Hears how the task `lead` has dealt its pieces, while it is still at work. */
  onDeal?: (hands: Hand[]) => void;
  /** The Workers that are busy will stay so, and are not worth waiting for. */
  atOnce?: boolean;
}

export class Cancelled extends BmsError {
  constructor() {
    super("Cancelled.");
  }
}

const MOST_WORKERS = 4;
/** A Worker takes about this long to start, and most tasks less. So a task first waits as long for one that is busy. */
export const PATIENCE_MS = 300;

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
/** How many Workers there are, and the tasks that have a place and hope for one of those. */
let started = 0;
const hoping = new Set<() => void>();

function startHelper(): Helper {
  try {
    const worker = new Worker(/* webpackChunkName: "worker" */ new URL("./worker.ts", import.meta.url));
    started++;
    return { worker, perform: wrap<Perform>(worker) };
  } catch {
    throw workerFailed();
  }
}

/** Resolves when a Worker comes free or ends, when the task is cancelled, or else after PATIENCE_MS. */
function patience(signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    function stop(): void {
      clearTimeout(timer);
      hoping.delete(stop);
      signal?.removeEventListener("abort", stop);
      resolve();
    }
    const timer = setTimeout(stop, PATIENCE_MS);
    hoping.add(stop);
    signal?.addEventListener("abort", stop);
  });
}

async function performOn(
  helper: Helper,
  task: keyof Tasks,
  args: unknown[],
  { signal, onProgress, onDeal }: TaskControl,
): Promise<Reply> {
  const done = new AbortController();
  try {
    const reply = await new Promise<Reply>((resolve, reject) => {
      const until = { signal: done.signal };
      signal?.addEventListener("abort", () => reject(new Cancelled()), until);
      for (const type of ["error", "messageerror"])
        helper.worker.addEventListener(type, () => reject(workerFailed()), until);
      const report = (news: Report): void => {
        if (done.signal.aborted) return;
        if ("hands" in news) onDeal?.(news.hands);
        else onProgress?.(news);
      };
      helper
        .perform(task, args, proxy(report))
        .then(resolve, (error) => reject(error?.name === "RangeError" ? workerFailed() : error));
    });
    idle.push(helper);
    return reply;
  } catch (error) {
    helper.worker.terminate();
    started--;
    throw error;
  } finally {
    done.abort();
    hoping.values().next().value?.();
  }
}

export function ensureLive({ signal }: Control): void {
  if (signal?.aborted) throw new Cancelled();
}

/** Gives up a place in the pool. It goes straight to the next task, if one waits. */
export function leavePlace(): void {
  const next = waiting.shift();
  if (next) next();
  else busy--;
}

/** Waits its turn for a place in the pool, and holds it during the work. */
export async function withPlace<T>(work: () => Promise<T>): Promise<T> {
  if (busy < MOST_WORKERS) busy++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    return await work();
  } finally {
    leavePlace();
  }
}

/**
 * Takes up to so many more places without waiting, and says how many. It takes only those that have a core to run on, and
 * never the last, so that a short task need not wait for a long one. Each must be given up by `leavePlace`.
 */
export function takeSparePlaces(wanted: number): number {
  const cores = globalThis.navigator?.hardwareConcurrency || 1;
  const taken = Math.max(0, Math.min(wanted, cores - busy, MOST_WORKERS - 1 - busy));
  busy += taken;
  return taken;
}

/** Runs a task in a place that the caller holds. */
export async function inPlace<Task extends keyof Tasks>(
  task: Task,
  args: Parameters<Tasks[Task]>,
  control: TaskControl,
): Promise<ReturnType<Tasks[Task]>> {
  ensureLive(control);
  if (started && !idle.length && !control.atOnce) await patience(control.signal);
  ensureLive(control);
  const reply = await performOn(idle.pop() ?? startHelper(), task, args, control);
  if ("message" in reply) throw new BmsError(reply.message, reply.argument);
  return reply.value as ReturnType<Tasks[Task]>;
}

export function inWorker<Task extends keyof Tasks>(
  task: Task,
  args: Parameters<Tasks[Task]>,
  control: Control = {},
): Promise<ReturnType<Tasks[Task]>> {
  return withPlace(() => inPlace(task, args, control));
}

/** A controller for some of a control's work, which ends when that is cancelled. Abort it when the work is over. */
export function within({ signal }: Control): AbortController {
  const inner = new AbortController();
  if (signal?.aborted) inner.abort();
  signal?.addEventListener("abort", () => inner.abort(), { signal: inner.signal });
  return inner;
}
