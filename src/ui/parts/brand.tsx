export function Brand({ title }: { title: string }) {
  return (
    <h1 class="row">
      <img src="/icons/48.png" alt="" width={24} height={24} />
      {title}
    </h1>
  );
}
