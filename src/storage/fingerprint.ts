/** FNV-1a. For telling addresses apart without storing them. */
export function fingerprint(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < Math.min(text.length, 2048); i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}
