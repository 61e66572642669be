import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { formatCount } from '../../core/limits.js';

interface MediaProps {
  readonly blob: Blob;
  /** For a file that the browser cannot show. */
  readonly fallback: JSX.Element | null;
}

function useAddress(blob: Blob): string | undefined {
  const [address, setAddress] = useState<string>();
  useLayoutEffect(() => {
    const created = URL.createObjectURL(blob);
    setAddress(created);
    return () => URL.revokeObjectURL(created);
  }, [blob]);
  return address;
}

/** In an `img`, SVG runs no script. Its address is withdrawn once it has loaded, so it cannot be opened as a page. */
export function ImageView({ blob, fallback, alt }: MediaProps & { alt: string }): JSX.Element | null {
  const address = useAddress(blob);
  const [caption, setCaption] = useState('');
  const [broken, setBroken] = useState<Blob>();

  const settle = ({ src, naturalWidth, naturalHeight }: HTMLImageElement): void => {
    URL.revokeObjectURL(src);
    if (naturalWidth > 0) setCaption(`${formatCount(naturalWidth)} × ${formatCount(naturalHeight)} pixels`);
  };
  if (broken === blob) return fallback;
  return (
    <figure class="picture">
      <div>
        {address && (
          <img
            src={address}
            alt={alt}
            decoding="async"
            onLoad={({ currentTarget }) => settle(currentTarget)}
            onError={({ currentTarget }) => {
              settle(currentTarget);
              setBroken(blob);
            }}
          />
        )}
      </div>
      <figcaption>{caption}</figcaption>
    </figure>
  );
}

export function Player({
  blob,
  fallback,
  kind: Tag,
}: MediaProps & { kind: 'audio' | 'video' }): JSX.Element | null {
  const address = useAddress(blob);
  const [broken, setBroken] = useState<Blob>();
  if (broken === blob) return fallback;
  return (
    <div class="player">
      {address && (
        <Tag src={address} controls aria-label="What was decoded" onError={() => setBroken(blob)} />
      )}
    </div>
  );
}

/** Beside a name that says what it is. It is left out if the browser cannot show it. */
export function Thumbnail({ blob }: { blob: Blob }): JSX.Element | null {
  const address = useAddress(blob);
  const [broken, setBroken] = useState<Blob>();
  if (!address || broken === blob) return null;
  return (
    <img
      class="thumbnail"
      src={address}
      alt=""
      loading="lazy"
      decoding="async"
      onLoad={() => URL.revokeObjectURL(address)}
      onError={() => setBroken(blob)}
    />
  );
}
