import { useRef } from 'preact/hooks';

export function FileButton({ label, onFiles }: { label: string; onFiles(files: File[]): void }) {
  const input = useRef<HTMLInputElement>(null);
  function take(element: HTMLInputElement) {
    onFiles([...(element.files ?? [])]);
    // Or choosing the same file again would do nothing.
    element.value = '';
  }
  return (
    <>
      <button type="button" onClick={() => input.current?.click()}>
        {label}
      </button>
      <input ref={input} type="file" hidden onChange={(event) => take(event.currentTarget)} />
    </>
  );
}
