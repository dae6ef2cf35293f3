// What the working thread and the drawing thread share.

export interface ProgressTask {
  readonly label: string;
  /** | state | steps done | */
  readonly shared: Int32Array;
  readonly startedAt: number;
  /** Of the terminal; 0 when it does not say. */
  readonly width: number;
}

export const STATE = 0;
export const STEPS_DONE = 1;

export const HIDDEN = 0;
export const DRAWING = 1;
export const SHOWN = 2;
export const FINISHED = 3;
