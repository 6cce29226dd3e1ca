import { textOf, type Wording } from '../../messages/message';
import { Analyser, type Analysis, type AnalysisRequest } from '../../profile/analysis';

export type WorkerMessage = { progress: number } | { analysis: Analysis } | { error: Wording };

const analyser = new Analyser();
const send = (message: WorkerMessage) => postMessage(message);

self.onmessage = ({ data }: MessageEvent<AnalysisRequest>) =>
  analyser
    .analyse(data, (progress) => send({ progress }))
    .then(
      (analysis) => send({ analysis }),
      (error: Error) => send({ error: textOf(error) }),
    );
