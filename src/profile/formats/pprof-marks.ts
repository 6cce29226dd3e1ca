/** What `pprof -diff_base` labels the samples of the base with. */
export const BASE_LABEL = { key: 'pprof::base', value: 'true' };

/** pprof has no field for a frame's identity, so it is kept as the function's system name, after this. */
export const IDENTITY_PREFIX = 'headroom:';
