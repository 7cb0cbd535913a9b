const LONGEST_FRAME_MS = 300;

export function pause(milliseconds: number): Promise<undefined> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** A hidden page paints nothing, so the wait is bounded. */
export function afterPaint(): Promise<unknown> {
  return Promise.race([new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))), pause(LONGEST_FRAME_MS)]);
}
