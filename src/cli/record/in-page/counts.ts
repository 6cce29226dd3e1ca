/** How many elements of each sort there are in each sort of parent, by a selector such as `ul.feed > li`. */
export function countElements(): [selector: string, count: number][] {
  const sortOf = (element: Element | null) => {
    const [firstClass = ''] = element?.getAttribute('class')?.trim().split(/\s/) ?? [];
    return `${element?.localName}${/^[a-z_][a-z_-]*$/i.test(firstClass) ? `.${firstClass}` : ''}`;
  };
  const counts = new Map<string, number>();
  for (const element of document.querySelectorAll(':root *')) {
    const selector = `${sortOf(element.parentElement)} > ${sortOf(element)}`;
    counts.set(selector, (counts.get(selector) ?? 0) + 1);
  }
  return [...counts];
}

export function sumOfMemories(this: WebAssembly.Memory[]): number {
  return this.reduce((sum, memory) => sum + memory.buffer.byteLength, 0);
}
