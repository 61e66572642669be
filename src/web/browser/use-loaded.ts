import { useLayoutEffect, useMemo, useState } from 'preact/hooks';

/** What `load` gives for the current `inputs`, once it has. */
export function useLoaded<T>(load: () => Promise<T> | undefined, inputs: readonly unknown[]): T | undefined {
  const loading = useMemo(load, inputs);
  const [loaded, setLoaded] = useState<{ loading: Promise<T>; value: T }>();
  useLayoutEffect(() => {
    let isWanted = true;
    loading?.then((value) => isWanted && setLoaded({ loading, value }));
    return () => {
      isWanted = false;
    };
  }, [loading]);
  return loaded?.loading === loading ? loaded?.value : undefined;
}
