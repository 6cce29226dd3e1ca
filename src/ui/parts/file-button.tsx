import { useRef } from 'preact/hooks';

interface Props {
  label: string;
  small?: boolean;
  multiple?: boolean;
  onFiles(files: File[]): void;
}

export function FileButton({ label, small, multiple, onFiles }: Props) {
  const input = useRef<HTMLInputElement>(null);
  function take(element: HTMLInputElement) {
    onFiles([...(element.files ?? [])]);
    // Without this, choosing the same file again would fire no event.
    element.value = '';
  }
  return (
    <>
      <button type="button" class={small ? 'small' : undefined} onClick={() => input.current?.click()}>
        {label}
      </button>
      <input ref={input} type="file" multiple={multiple} hidden onChange={(event) => take(event.currentTarget)} />
    </>
  );
}
