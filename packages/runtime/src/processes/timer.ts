/** Calls back once, unless the function returned is called first. Time for which this process is suspended or busy does not count. */
export function afterWaking(seconds: number, callback: () => void): () => void {
  const ticks = Math.max(1, Math.ceil(seconds));
  let left = ticks;
  const timer = setInterval(
    () => {
      if (--left > 0) return;
      clearInterval(timer);
      callback();
    },
    (1000 * seconds) / ticks,
  );
  return () => clearInterval(timer);
}

/** Waits for the promise, but no longer than this. */
export function atMost(seconds: number, promise: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const cancel = afterWaking(seconds, resolve);
    void promise
      .catch(() => {})
      .then(cancel)
      .then(resolve);
  });
}
