import type { ComponentChildren, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { Button } from './controls.js';

interface FileButtonProps {
  readonly id: string;
  readonly children: ComponentChildren;
  readonly takesMany?: boolean;
  onFiles(files: File[]): void;
}

export function FileButton({ id, children, takesMany, onFiles }: FileButtonProps): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  const take = (input: HTMLInputElement): void => {
    if (input.files?.length) onFiles([...input.files]);
    // Otherwise choosing the same file again would be no change.
    input.value = '';
  };
  return (
    <>
      <Button icon="file" look="outlined" onClick={() => picker.current?.click()}>
        {children}
      </Button>
      <input
        ref={picker}
        id={id}
        type="file"
        multiple={takesMany}
        hidden
        onChange={({ currentTarget }) => take(currentTarget)}
      />
    </>
  );
}
