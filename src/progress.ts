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

/** Runs part `index` of `parts`, and reports its progress as a share of the whole. */
export function inStage<T>(stage: string, index: number, parts: number, work: () => T): T {
  const outer = listener;
  const onProgress: ProgressListener = ({ fraction = 0 }) => outer?.({ stage, fraction: (index + fraction) / parts });
  onProgress({ stage });
  return withProgress(onProgress, work);
}
