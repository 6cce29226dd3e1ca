import { DETACHED_PREFIX } from '../../profile/snapshot/class-names';
import { clip } from '../text/format';

export function ClassName({ name }: { name: string }) {
  return <bdi class={name.startsWith(DETACHED_PREFIX) ? 'detached' : undefined}>{clip(name)}</bdi>;
}
