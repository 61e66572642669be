import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { formatCount } from '../../core/limits.js';

/** In an `img`, SVG runs no script. Its address is withdrawn once it has loaded, so it cannot be opened as a page. */
export function ImageView({ image, fallback }: { image: Blob; fallback: JSX.Element }): JSX.Element {
  const [url, setUrl] = useState<string>();
  const [caption, setCaption] = useState('');
  const [broken, setBroken] = useState<Blob>();
  useLayoutEffect(() => {
    const address = URL.createObjectURL(image);
    setUrl(address);
    return () => URL.revokeObjectURL(address);
  }, [image]);

  const settle = ({ src, naturalWidth, naturalHeight }: HTMLImageElement): void => {
    URL.revokeObjectURL(src);
    if (naturalWidth > 0) setCaption(`${formatCount(naturalWidth)} × ${formatCount(naturalHeight)} pixels`);
  };
  if (broken === image) return fallback;
  return (
    <figure class="picture">
      <div>
        {url && (
          <img
            src={url}
            alt="What was decoded"
            onLoad={({ currentTarget }) => settle(currentTarget)}
            onError={({ currentTarget }) => {
              settle(currentTarget);
              setBroken(image);
            }}
          />
        )}
      </div>
      <figcaption>{caption}</figcaption>
    </figure>
  );
}
