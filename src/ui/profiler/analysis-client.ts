import type { Analysis, AnalysisRequest } from '../../profile/analysis';
import { errorText } from '../text/errors';
import { t } from '../text/messages';
import type { WorkerMessage } from './analysis-worker';

/** Runs one analysis at a time, off the main thread. Stopping one ends its worker, and the next parses its files again. */
export class AnalysisClient {
  #worker: Worker | undefined;
  #abandon: (() => void) | undefined;

  /** Resolves with undefined if it is cancelled, or another request takes its place. */
  run(request: AnalysisRequest, onProgress?: (share: number) => void): Promise<Analysis | undefined> {
    if (this.#abandon) this.stop();
    this.#worker ??= new Worker(new URL('./analysis-worker.ts', import.meta.url), { type: 'module' });
    const worker = this.#worker;
    return new Promise((resolve, reject) => {
      this.#abandon = () => resolve(undefined);
      worker.onerror = () => {
        reject(new Error(t('profiler_crashed')));
        this.stop();
      };
      worker.onmessage = ({ data }: MessageEvent<WorkerMessage>) => {
        if ('progress' in data) return onProgress?.(data.progress);
        this.#abandon = undefined;
        return 'error' in data ? reject(new Error(errorText(data.error))) : resolve(data.analysis);
      };
      worker.postMessage(request);
    });
  }

  stop(): void {
    this.#worker?.terminate();
    this.#abandon?.();
    this.#worker = undefined;
    this.#abandon = undefined;
  }
}
