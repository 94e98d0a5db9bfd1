/** Long computations say how far they are. They run synchronously, so one listener at a time is enough. */

export interface Progress {
  stage: string;
  /** From 0 to 1, where the length of the work is known. */
  fraction?: number;
}

export type ProgressListener = (progress: Progress) => void;

let listener: ProgressListener | undefined;

export function reportProgress(stage: string, fraction?: number): void {
  listener?.({ stage, fraction });
}

export function withProgress<T>(onProgress: ProgressListener | undefined, work: () => T): T {
  const outer = listener;
  listener = onProgress;
  try {
    return work();
  } finally {
    listener = outer;
  }
}
