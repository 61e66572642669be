import { useLayoutEffect, useState } from 'preact/hooks';

export interface DeferredPress {
  readonly isWaiting: boolean;
  press(): void;
}

/** For a button that needs a job's result. Pressed too early, it acts as soon as the job has ended. */
export function useDeferredPress(isWorking: boolean, act: () => void): DeferredPress {
  const [isWaiting, setWaiting] = useState(false);
  useLayoutEffect(() => {
    if (!isWaiting || isWorking) return;
    setWaiting(false);
    act();
  });
  return { isWaiting, press: () => (isWorking ? setWaiting(true) : act()) };
}
